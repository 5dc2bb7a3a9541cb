from typing import Any

import orjson
from django import template
from django.utils.html import format_html
from django.utils.safestring import SafeString, mark_safe

register = template.Library()


@register.filter
def large_json_script(value: Any, element_id: str) -> SafeString:
    """Django's `json_script`, in a tenth of the time."""
    text = orjson.dumps(value, default=str)
    for character in b"<>&":
        text = text.replace(bytes([character]), b"\\u%04X" % character)
    return format_html('<script id="{}" type="application/json">{}</script>', element_id, mark_safe(text.decode()))
