"""A made-up German, in which every text of the catalogue is written in full-width letters."""

import re
import string
from contextlib import contextmanager
from functools import cache
from pathlib import Path
from tempfile import TemporaryDirectory

from django.test import override_settings

from apps.languages.catalogue.extracting import extract
from apps.languages.catalogue.faults import BRACES, PERCENT, TAG
from apps.languages.catalogue.files import Catalogue

KEPT = re.compile(f"({PERCENT.pattern}|{BRACES.pattern}|{TAG.pattern}|&\\w+;)")
WIDE = str.maketrans({letter: chr(ord(letter) + 0xFEE0) for letter in string.ascii_letters})


def wide(text):
    return "".join(part if index % 2 else part.translate(WIDE) for index, part in enumerate(KEPT.split(text)))


@cache
def _folder():
    folder, texts = TemporaryDirectory(), extract()
    translations = {text.key: [wide(form) for form in (text.text, text.plural) if form] for text in texts}
    Catalogue("de", Path(folder.name)).update(texts, translations)
    return folder


@contextmanager
def made_up_german():
    with override_settings(LOCALE_PATHS=[_folder().name]):
        yield
