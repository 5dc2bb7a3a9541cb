"""One language's .po file, which people edit, and its .mo file, which the site reads."""

from dataclasses import dataclass
from datetime import UTC, datetime
from io import BytesIO
from pathlib import Path

from babel.messages import Catalog, Message
from babel.messages.mofile import read_mo, write_mo
from babel.messages.pofile import read_po, write_po
from django.utils.translation import to_locale

from apps.languages.catalogue.extracting import Text
from apps.languages.catalogue.faults import Translations, confusable_terms, faults_of

LOCALE = Path(__file__).resolve().parents[1] / "locale"
HEAD = "# Riskroom's texts, translated by a language model. docs/languages.md says how to correct one."
# Two forms in every language: English also uses them to tell "comes first" from "share first place".
PLURAL_FORMS = "nplurals=2; plural=(n != 1);"
# A date that moved would change the files at every update.
DATE = datetime(2026, 1, 1, tzinfo=UTC)


@dataclass(frozen=True)
class Catalogue:
    language: str
    folder: Path = LOCALE

    @property
    def po(self) -> Path:
        return self.folder / to_locale(self.language) / "LC_MESSAGES" / "django.po"

    @property
    def mo(self) -> Path:
        return self.po.with_suffix(".mo")

    def translations(self) -> dict[tuple[str, str], list[str]]:
        """By context and English. A fuzzy one counts as none."""
        return _translations(self._read())

    def update(self, texts: list[Text], translations: Translations | None = None) -> None:
        """Adds what is new and drops what is gone. A broken translation is kept to be mended, but not compiled."""
        before = self._read()
        written = {_key(message): _forms(message) for message in before if message.id} | dict(translations or {})
        fuzzy = {_key(message) for message in before if message.fuzzy} - set(translations or {})
        edited, compiled = self._empty(), self._empty()
        for text in texts:
            forms = list(written.get(text.key, []))
            _add(edited, text, forms, is_fuzzy=text.key in fuzzy)
            if text.key not in fuzzy and not faults_of(text, forms):
                _add(compiled, text, forms)
        self.po.parent.mkdir(parents=True, exist_ok=True)
        with self.po.open("wb") as file:
            write_po(file, edited, width=0, include_lineno=False)
        with self.mo.open("wb") as file:
            write_mo(file, compiled)

    def faults(self, texts: list[Text]) -> list[str]:
        catalog = self._read()
        translations = _translations(catalog)
        faults, sound = [], {}
        for text in texts:
            forms = translations.get(text.key, [])
            if found := faults_of(text, forms):
                faults.append(f"{text.text!r} {' and '.join(found)}")
            else:
                sound[text.key] = forms
        used = {text.key for text in texts}
        faults += [f"{key[1]!r} is no longer used" for key in map(_key, catalog) if key[1] and key not in used]
        if not self.mo.exists() or _translations(read_mo(BytesIO(self.mo.read_bytes()))) != sound:
            faults.append(f"{self.mo.name} is out of date")
        return faults + confusable_terms(translations)

    def _read(self) -> Catalog:
        return read_po(BytesIO(self.po.read_bytes()), abort_invalid=True) if self.po.exists() else Catalog()

    def _empty(self) -> Catalog:
        catalog = Catalog(
            locale=to_locale(self.language),
            header_comment=HEAD,
            project="Riskroom",
            version="1",
            msgid_bugs_address="Riskroom",
            creation_date=DATE,
            revision_date=DATE,
            last_translator="A language model",
            language_team="Riskroom",
            fuzzy=False,
        )
        catalog.mime_headers = [("Plural-Forms", PLURAL_FORMS)]
        return catalog


def _add(catalog: Catalog, text: Text, forms: list[str], *, is_fuzzy: bool = False) -> None:
    first, second, *_ = [*forms, "", ""]
    message = catalog.add(
        (text.text, text.plural) if text.plural else text.text,
        (first, second) if text.plural else first,
        locations=[(text.files[0], 0)],
        auto_comments=[text.hint] if text.hint else [],
        context=text.context or None,
    )
    message.flags = {"fuzzy"} if is_fuzzy else set()


def _translations(catalog: Catalog) -> dict[tuple[str, str], list[str]]:
    return {_key(message): _forms(message) for message in catalog if message.id and not message.fuzzy}


def _key(message: Message) -> tuple[str, str]:
    # From a .mo file, Babel leaves the context as bytes.
    context = message.context.decode() if isinstance(message.context, bytes) else message.context
    return context or "", message.id if isinstance(message.id, str) else message.id[0]


def _forms(message: Message) -> list[str]:
    return [message.string] if isinstance(message.string, str) else list(message.string or [])
