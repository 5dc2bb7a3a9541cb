import ast
import re
from pathlib import Path

import lxml.html
import pytest

from tests.every_route.walking import make_walk
from tests.languages.pseudo import made_up_german

TRANSLATED = re.compile("[Ａ-ｚ]")
DECIMAL_COMMA = re.compile(r"\d,\d")
TRANSLATING = {"gettext", "ngettext", "pgettext", "shown", "number", "joined"}
# These take long, and the other pages hold their words.
DRAWN = re.compile("chart|pareto|bump|intervals|pdf|workbook")


def corrupted(page):
    """Attributes that a program reads, and that have been written for people."""
    for element in lxml.html.fromstring(page).iter("*"):
        for name, value in element.items():
            is_typed = name == "value" and element.get("inputmode") == "decimal"
            is_words = TRANSLATED.search(value)
            if DECIMAL_COMMA.search(value) and not (is_typed or is_words or name in ("title", "aria-label")):
                yield name, value
            if is_words and (name in ("id", "name", "class", "href") or (element.tag, name) == ("option", "value")):
                yield name, value


@pytest.mark.slow
def test_a_german_reader_leaves_programs_numbers_alone_and_nothing_behind_for_the_next_reader(db):
    walk = make_walk()
    client = walk.client("facilitator")
    urls = {name: url for name, url in walk.pages_for("facilitator").items() if not DRAWN.search(name)}
    with made_up_german():
        for name, url in urls.items():
            if name.startswith("api:"):
                continue
            german, english = (client.get(url, headers={"Accept-Language": code}) for code in ("de", "en"))
            if "html" in german.get("Content-Type", "") and german.text.strip():
                assert list(corrupted(german.text)) == [], name
                assert not TRANSLATED.search(english.text) and "\\uff" not in english.text, name


def calls_on_import(node):
    if isinstance(node, ast.Call):
        yield getattr(node.func, "id", ""), node.lineno
    if not isinstance(node, ast.FunctionDef | ast.Lambda):
        for child in ast.iter_child_nodes(node):
            yield from calls_on_import(child)


def test_no_module_keeps_the_language_of_whoever_made_it_load():
    for path in (Path(__file__).parents[2] / "apps").rglob("*.py"):
        source = path.read_text("utf-8")
        eager = TRANSLATING | ({"_"} if "gettext as _" in source else set())
        if "gettext" in source or "engine.language" in source:
            assert [line for name, line in calls_on_import(ast.parse(source)) if name in eager] == [], path
