"""Settings of the REST framework and the OpenAPI schema."""

import os
from typing import Any

from django.core.exceptions import ImproperlyConfigured


def calls_a_minute() -> int:
    text = os.environ.get("RISKROOM_API_RATE_LIMIT", "").strip() or "60000"
    if not text.isdecimal():
        raise ImproperlyConfigured(f"RISKROOM_API_RATE_LIMIT is the calls a minute, or 0 for no limit, not {text!r}.")
    return int(text)


REST_FRAMEWORK: dict[str, Any] = {
    "DEFAULT_AUTHENTICATION_CLASSES": ["apps.api.tokens.BearerAuthentication"],
    "DEFAULT_PERMISSION_CLASSES": ["rest_framework.permissions.IsAuthenticated"],
    "DEFAULT_THROTTLE_CLASSES": ["apps.api.tokens.TokenThrottle"],
    "DEFAULT_THROTTLE_RATES": {"token": calls_a_minute()},
    "DEFAULT_PARSER_CLASSES": ["apps.api.media.JsonParser"],
    "DEFAULT_RENDERER_CLASSES": ["apps.api.media.JsonRenderer"],
    "DEFAULT_METADATA_CLASS": None,
    "DEFAULT_SCHEMA_CLASS": "apps.api.schema.OperationSchema",
    "EXCEPTION_HANDLER": "apps.api.errors.answer_error",
}

SPECTACULAR_SETTINGS: dict[str, Any] = {
    "TITLE": "Riskroom API",
    "VERSION": "1",
    "DESCRIPTION": (
        "Create FMEA projects, rate, rank, and pull the results. Send a token as `Authorization: Bearer TOKEN`. "
        'Every error is `{"error": {"code", "message", "place"}}`.'
    ),
    "SCHEMA_PATH_PREFIX": "/api/v1",
    "SERVE_INCLUDE_SCHEMA": False,
    "SERVE_AUTHENTICATION": [],
    "SORT_OPERATIONS": False,
    "COMPONENT_SPLIT_PATCH": False,
    "GET_LIB_DOC_EXCLUDES": "apps.api.schema.undescribed_classes",
    "PATH_CONVERTER_OVERRIDES": {"key": str},
    "ENUM_GENERATE_CHOICE_DESCRIPTION": False,
    # Choices stay with their fields: `kind` and `status` mean different things on different resources.
    "POSTPROCESSING_HOOKS": ["drf_spectacular.hooks.postprocess_schema_enum_id_removal"],
    "SWAGGER_UI_DIST": "SIDECAR",
    "SWAGGER_UI_FAVICON_HREF": "SIDECAR",
    "SWAGGER_UI_SETTINGS": {
        "deepLinking": False,
        "defaultModelsExpandDepth": -1,
        "syntaxHighlight": False,
        "validatorUrl": None,
    },
}
