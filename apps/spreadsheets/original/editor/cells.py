"""The content of one cell's element."""

import re
from copy import deepcopy

from apps.spreadsheets.original.editor.package import Element, add_child, local_name, new_element

XML_SPACE = "{http://www.w3.org/XML/1998/namespace}space"
# What XML cannot hold, and an underscore that would be taken for the start of such an escape.
NEEDS_ESCAPE = re.compile(r"[\x00-\x08\x0b-\x1f\ud800-\udfff\ufffe\uffff]|_(?=x[0-9A-Fa-f]{4}_)")
ESCAPE = re.compile(r"_x([0-9A-Fa-f]{4})_")
CONTENT = ("f", "v", "is")

Result = tuple[str, str]
"""A formula's stored result: the cell's type, and its value as the file writes it."""


def formula_of(cell: Element) -> Element | None:
    return cell.find("{*}f")


def is_filled(cell: Element) -> bool:
    return len(cell) > 0


def clear(cell: Element) -> None:
    for child in list(cell.iterchildren("{*}*")):
        if local_name(child) in CONTENT:
            cell.remove(child)
    for attribute in ("t", "cm", "vm"):
        cell.attrib.pop(attribute, None)


def set_number(cell: Element, number: float) -> None:
    clear(cell)
    add_child(cell, "v").text = f"{number:.15g}"


def set_text(cell: Element, text: str) -> None:
    """An inline string, which no program takes for a formula, and which leaves the shared strings as they are."""
    clear(cell)
    cell.set("t", "inlineStr")
    run = add_child(add_child(cell, "is"), "t")
    run.text = NEEDS_ESCAPE.sub(lambda match: f"_x{ord(match[0]):04X}_", text)
    run.set(XML_SPACE, "preserve")


def set_formula(cell: Element, text: str) -> None:
    clear(cell)
    add_child(cell, "f").text = text


def copy_content(source: Element, target: Element) -> None:
    clear(target)
    if source.get("t"):
        target.set("t", source.get("t"))
    target.extend(deepcopy(child) for child in source)


def string_text(string: Element) -> str:
    """Of a shared or inline string, without its phonetic guide."""
    runs = [*string.iterfind("{*}t"), *string.iterfind("{*}r/{*}t")]
    return ESCAPE.sub(lambda match: chr(int(match[1], 16)), "".join(run.text or "" for run in runs))


def result_of(cell: Element) -> Result | None:
    value = cell.findtext("{*}v")
    kind = cell.get("t", "n")
    return None if value is None or (not value and kind != "str") else (kind, value)


def set_result(cell: Element, result: Result | None) -> None:
    for child in list(cell.iterchildren("{*}v", "{*}is")):
        cell.remove(child)
    cell.attrib.pop("t", None)
    if result is None:
        return
    kind, text = result
    if kind != "n":
        cell.set("t", kind)
    value = new_element(cell, "v")
    value.text = text
    cell.insert(0 if formula_of(cell) is None else 1, value)
