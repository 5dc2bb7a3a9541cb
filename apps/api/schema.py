"""How views and shapes appear in the OpenAPI schema."""

import inspect
import re
from typing import Any

from drf_spectacular.extensions import (
    OpenApiAuthenticationExtension,
    OpenApiSerializerExtension,
    OpenApiSerializerFieldExtension,
)
from drf_spectacular.openapi import AutoSchema
from drf_spectacular.plumbing import get_lib_doc_excludes

from apps.api.shapes import Body, Document, Json, Shape, Typed


def undescribed_classes() -> list[type]:
    """Their docstrings are for those who read the code, and would be inherited by every shape in the schema."""
    return [*get_lib_doc_excludes(), Shape, Body, Document, Typed]


class OperationSchema(AutoSchema):
    """A handler's docstring is its summary and description, and its module is its heading."""

    def get_operation_id(self) -> str:
        return self.method.lower() + re.sub("(?=[A-Z])", "_", type(self.view).__name__.removesuffix("View")).lower()

    def get_tags(self) -> list[str]:
        return [type(self.view).__module__.rpartition(".")[2].replace("_", " ").capitalize()]

    def get_summary(self) -> str:
        return self._docstring().partition("\n")[0]

    def get_description(self) -> str:  # type: ignore[override]
        return self._docstring().partition("\n")[2].strip()

    def _docstring(self) -> str:
        return inspect.getdoc(getattr(self.view, self.method.lower())) or ""


class BearerScheme(OpenApiAuthenticationExtension):
    target_class = "apps.api.tokens.BearerAuthentication"
    name = "token"

    def get_security_definition(self, auto_schema: AutoSchema) -> dict[str, Any]:
        return {"type": "http", "scheme": "bearer"}


class ClosedBody(OpenApiSerializerExtension):
    target_class = Body
    match_subclasses = True

    def map_serializer(self, auto_schema: AutoSchema, direction: Any) -> dict[str, Any]:
        schema = auto_schema._map_serializer(self.target, direction, bypass_extensions=True)
        return schema | {"additionalProperties": False}


class HintedJson(OpenApiSerializerFieldExtension):
    target_class = Json
    match_subclasses = True

    def map_serializer_field(self, auto_schema: AutoSchema, direction: Any) -> dict[str, Any]:
        return self.target.json_schema()
