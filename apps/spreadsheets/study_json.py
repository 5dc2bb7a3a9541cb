"""Strict JSON: nothing in it is dropped or guessed, and each error names its line and column."""

import json
import math
import re
from typing import Any

from apps.engine.errors import InputError
from apps.engine.language import Figure, Translatable
from apps.engine.recipes import phrase
from apps.spreadsheets.formats.sheet import FILE, check_file_size
from apps.spreadsheets.limits import MAX_JSON_DEPTH, MAX_JSON_VALUES
from apps.spreadsheets.text import decode

STRING = r'"(?:[^"\\]++|\\.)*+"?'
NUMBER = r"NaN|-?Infinity|-?[0-9]+(?:\.[0-9]+)?(?:[eE][+-]?[0-9]+)?"
TOKEN = re.compile(rf"(?P<string>{STRING})(?P<colon>\s*:)?|(?P<bracket>[\[\]{{}}])|(?P<number>{NUMBER})", re.S)
NEXT_BRACKET = re.compile(rf'(?:[^"\[\]{{}}]++|{STRING})*+([\[\]{{}}]|\Z)', re.S)
DEPTH_STEP = {"[": 1, "{": 1, "]": -1, "}": -1, "": 0}
SURROGATE_ESCAPE = re.compile(r"\\u[dD][89a-fA-F]")


def load_json(data: bytes) -> object:
    check_file_size(data)
    return parse_json(decode(data))


def parse_json(text: str) -> object:
    if sum(map(text.count, ",[{")) > MAX_JSON_VALUES:
        raise InputError(
            FILE,
            phrase(
                "The JSON holds more than %(max_json_values)s values, which is the limit.",
                max_json_values=Figure(f"{MAX_JSON_VALUES:,}"),
            ),
        )
    _check_depth(text)
    try:
        document = json.loads(
            text, object_pairs_hook=_unique, parse_constant=_finite, parse_float=_finite, parse_int=_whole
        )
        if SURROGATE_ESCAPE.search(text):
            json.dumps(document, ensure_ascii=False).encode()
    except json.JSONDecodeError as error:
        cause = error.msg.removesuffix(" at").removesuffix(" starting")
        raise _error_at(
            text, error.pos, phrase("This is not valid JSON: %(cause)s.", cause=cause[0].lower() + cause[1:])
        ) from None
    except ValueError:
        raise _find_fault(text) from None
    return document


def _check_depth(text: str) -> None:
    depth = 0
    for match in NEXT_BRACKET.finditer(text):
        depth += DEPTH_STEP[match[1]]
        if depth <= 0:
            return
        if depth > MAX_JSON_DEPTH:
            raise _error_at(
                text,
                match.start(1),
                phrase("The JSON is nested deeper than %(max_json_depth)s levels.", max_json_depth=MAX_JSON_DEPTH),
            )


def _unique(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    mapping = dict(pairs)
    if len(mapping) < len(pairs):
        raise ValueError("duplicate key")
    return mapping


def _finite(text: str) -> float:
    number = float(text)
    if not math.isfinite(number):
        raise ValueError("not finite")
    return number


def _whole(text: str) -> int:
    _finite(text)
    return int(text)


def _find_fault(text: str) -> InputError:
    """The parser's hooks are not told where they are, so go through the text again for the place."""
    open_keys: list[set[str]] = []
    for token in TOKEN.finditer(text):
        fault = ""
        if token["bracket"] in ("[", "{"):
            open_keys.append(set())
        elif token["bracket"]:
            open_keys.pop()
        elif token["number"]:
            if not math.isfinite(float(token[0])):
                fault = phrase("%(value)s is not a finite number.", value=token[0][:20])
        elif token["colon"] or SURROGATE_ESCAPE.search(token[0]):
            string = json.loads(token["string"])
            if re.search("[\ud800-\udfff]", string):
                fault = Translatable("This text holds half of a Unicode surrogate pair.")
            elif token["colon"]:
                fault = (
                    phrase("The key “%(string)s” appears twice in one object.", string=string[:60])
                    if string in open_keys[-1]
                    else ""
                )
                open_keys[-1].add(string)
        if fault:
            return _error_at(text, token.start(), fault)
    return InputError(FILE, Translatable("This is not valid JSON."))


def _error_at(text: str, position: int, message: str) -> InputError:
    line = text.count("\n", 0, position) + 1
    column = position - text.rfind("\n", 0, position)
    return InputError(phrase("line %(line)s, column %(column)s", line=line, column=column), message)
