from django.urls import path

from apps.exchange.views import original, updating
from apps.projects.web import PROJECT

routes = [
    path(f"{PROJECT}original/", original.original_page, name="original"),
    path(f"{PROJECT}original/download/", original.download, name="original_file"),
    path(f"{PROJECT}original/delete/", original.delete, name="delete_original"),
    path(f"{PROJECT}update/", updating.choose_file, name="update"),
    path(f"{PROJECT}update/<uuid:update_id>/", updating.review, name="update_preview"),
]
