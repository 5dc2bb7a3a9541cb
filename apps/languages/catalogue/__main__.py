"""Brings every catalogue up to date with the source, compiles it, and lists what a translator has yet to do."""

import argparse
import sys

from babel.messages.pofile import PoFileError

from apps.engine.language import ENGLISH
from apps.languages import LANGUAGES
from apps.languages.catalogue.extracting import Text, extract
from apps.languages.catalogue.files import Catalogue

TRANSLATED = [code for code, _name in LANGUAGES if code != ENGLISH]
LISTED = 15


def main() -> int:
    parser = argparse.ArgumentParser("python -m apps.languages.catalogue", description=__doc__)
    parser.add_argument("--check", action="store_true", help="write nothing")
    parser.add_argument("--language", choices=TRANSLATED, help="only this one")
    options = parser.parse_args()
    texts, is_sound = extract(), True
    for language in [options.language] if options.language else TRANSLATED:
        faults = _faults(Catalogue(language), texts, only_check=options.check)
        print(f"{language}: {len(texts)} texts, {len(faults)} faults")
        for fault in faults[:LISTED]:
            print(f"  {fault}")
        is_sound = is_sound and not faults
    return 0 if is_sound else 1


def _faults(catalogue: Catalogue, texts: list[Text], *, only_check: bool) -> list[str]:
    try:
        if not only_check:
            catalogue.update(texts)
        return catalogue.faults(texts)
    except PoFileError as error:
        return [f"{catalogue.po} cannot be read: {error}"]


if __name__ == "__main__":
    sys.exit(main())
