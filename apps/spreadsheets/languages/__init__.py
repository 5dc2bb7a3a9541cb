"""The words that the reader knows, a file for each language. A new file here needs no code; en.toml has the rules."""

import tomllib
from pathlib import Path
from typing import NotRequired, TypedDict

# Where two languages share a word or a code page fits both, the earlier one decides.
FIRST = ("en", "de", "fr", "es", "pt", "it", "nl", "zh", "fa", "ru")


class Everyday(TypedDict):
    """A script's common characters: those whose first byte in a code page lies in this range."""

    code_page: str
    first_bytes: list[int]


class Writing(TypedDict):
    code_pages: list[str]
    frequent: str
    rare: NotRequired[str]
    everyday: NotRequired[Everyday]
    spaces: NotRequired[bool]


def _order(path: Path) -> tuple[int, str]:
    return FIRST.index(path.stem) if path.stem in FIRST else len(FIRST), path.stem


_PATHS = sorted(Path(__file__).parent.glob("*.toml"), key=_order)
_LANGUAGES = [tomllib.loads(path.read_text(encoding="utf-8")) for path in _PATHS]
WRITINGS: list[Writing] = [language["writing"] for language in _LANGUAGES if "writing" in language]


def entries(section: str) -> list[tuple[str, str]]:
    """Each word or phrase of a section, in all languages, with its key."""
    found = []
    for language in _LANGUAGES:
        for key, text in language.get(section, {}).items():
            found += [(entry.strip(), key) for entry in text.split(",")]
    return found
