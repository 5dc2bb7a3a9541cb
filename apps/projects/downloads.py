"""Answers that the browser saves as a file."""

import re

from django.http import HttpResponse
from django.utils.http import content_disposition_header

# Control characters, those that Windows forbids, and those that turn text round to disguise an extension.
UNSAFE_IN_FILENAME = re.compile(r'[\x00-\x1f\x7f-\x9f\\/:*?"<>|\u2028-\u202e\u2066-\u2069\ud800-\udfff\s]+')
MAX_STEM_LENGTH = 60


def attachment(content: bytes | str, filename: str, content_type: str) -> HttpResponse:
    stem, dot, extension = UNSAFE_IN_FILENAME.sub(" ", filename).rpartition(".")
    if not dot:
        stem, extension = extension, ""
    safe = f"{stem[:MAX_STEM_LENGTH].strip(' .') or 'Riskroom'}{dot}{extension}"
    disposition = content_disposition_header(as_attachment=True, filename=safe)
    return HttpResponse(content, content_type=content_type, headers={"Content-Disposition": disposition})
