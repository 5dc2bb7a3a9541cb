"""The parts that the routes of every resource are made of."""

from django.urls import URLPattern, path, register_converter
from django.urls.converters import StringConverter
from rest_framework.views import APIView


class KeyConverter(StringConverter):
    """An id is a user's text and may hold slashes, so no route continues the path of one that ends in an id."""

    regex = r"[^\x00]+"


register_converter(KeyConverter, "key")

PROJECT = "projects/<uuid:project_id>/"
ROUND = f"{PROJECT}rounds/<int:number>/"
RUN = "runs/<uuid:run_id>/"
ROW = "<key:failure_mode_id>/"


def route(pattern: str, view: type[APIView], name: str) -> URLPattern:
    return path(pattern, view.as_view(), name=name)
