"""Reading request bodies, and writing JSON."""

from collections.abc import Iterable
from typing import IO, Any

import orjson
from rest_framework.exceptions import APIException
from rest_framework.negotiation import DefaultContentNegotiation
from rest_framework.parsers import BaseParser
from rest_framework.renderers import BaseRenderer
from rest_framework.request import Request

from apps.engine.errors import InputError
from apps.spreadsheets.limits import MAX_FILE_BYTES, MEGABYTE
from apps.spreadsheets.study_json import parse_json
from apps.spreadsheets.text import decode_with_doubt

# Room for the other parts of a form beside the largest file.
FORM_ALLOWANCE = 64 * 1024


class TooLarge(APIException):
    status_code = 413
    default_detail = f"The body is larger than {MAX_FILE_BYTES // MEGABYTE} MB, which is the limit."


class LengthRequired(APIException):
    status_code = 411
    default_detail = "Send the body with a Content-Length, not in chunks."


def check_length(request: Request) -> int:
    """Django takes a body of unknown length for an empty one, which would drop what the client said."""
    length = request.headers.get("Content-Length", "")
    if not length.isdecimal():
        if "Transfer-Encoding" in request.headers:
            raise LengthRequired
        return 0
    if int(length) > MAX_FILE_BYTES + (FORM_ALLOWANCE if request.content_type.startswith("multipart/") else 0):
        raise TooLarge
    return int(length)


class JsonParser(BaseParser):
    media_type = "application/json"

    def parse(self, stream: IO[bytes], media_type: str | None = None, parser_context: Any = None) -> Any:
        decoded = decode_with_doubt(stream.read())
        if decoded.doubt:
            raise InputError("", "The body is not Unicode text. Send it as UTF-8.")
        return parse_json(decoded.text)


class JsonRenderer(BaseRenderer):
    media_type = "application/json"
    format = "json"
    charset = None

    def render(self, data: Any, accepted_media_type: str | None = None, renderer_context: Any = None) -> bytes:
        return b"" if data is None else orjson.dumps(data)


class AlwaysJson(DefaultContentNegotiation):
    """Leaves `?format=` to the routes that offer files."""

    def select_renderer(
        self, request: Request, renderers: Iterable[BaseRenderer], format_suffix: str | None = None
    ) -> tuple[BaseRenderer, str]:
        return JsonRenderer(), JsonRenderer.media_type
