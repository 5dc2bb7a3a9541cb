"""The registry of ranking methods. To add one, write a file with a `Method` and list it in METHODS."""

from typing import Any

from apps.engine.fields import fold, not_a_choice
from apps.engine.language import gettext as _
from apps.engine.methods import ap, dea, dlowg, fahp, fwgm, mamdani, matrix, rpn
from apps.engine.methods.base import Method, Option
from apps.engine.scales import Scale

__all__ = ["METHODS", "Method", "Option", "available_methods", "get_method"]

METHODS: dict[str, Method] = {
    "rpn": rpn.METHOD,
    "ap": ap.METHOD,
    "fwgm": fwgm.METHOD,
    "dlowg": dlowg.METHOD,
    "fahp": fahp.METHOD,
    "dea": dea.METHOD,
    "mamdani": mamdani.METHOD,
    "matrix": matrix.METHOD,
}


def get_method(key: Any) -> Method:
    if fold(key) not in METHODS:
        raise not_a_choice(key, "method", _("a method"), METHODS)
    return METHODS[fold(key)]


def available_methods(scale: Scale) -> list[Method]:
    return [method for method in METHODS.values() if not method.unavailable(scale)]
