"""What can be wrong with a translation."""

import re
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence

from apps.engine.fields import fold
from apps.engine.scales import PRESETS
from apps.languages.catalogue.extracting import Text

PERCENT = re.compile(r"%(?:\(\w+\))?(?:\.\d+)?[sdfgr]|%%")
# Scripts fill these in.
BRACES = re.compile(r"\{\w*\}")
TAG = re.compile(r"</?\w[^<>]*>")
# A template does not escape a translation, so these could end an attribute or open a tag.
MARKUP = "\"'<>"

Translations = Mapping[tuple[str, str], Sequence[str]]


def faults_of(text: Text, forms: Sequence[str]) -> list[str]:
    sources = [text.text, text.plural] if text.plural else [text.text]
    if not any(form.strip() for form in forms):
        return ["is not translated"]
    if len(forms) != len(sources) or not all(form.strip() for form in forms):
        return [f"needs {len(sources)} form(s)"]
    faults = [fault for source, form in zip(sources, forms, strict=True) for fault in _compare(source, form, sources)]
    return list(dict.fromkeys(faults))


def confusable_terms(translations: Translations) -> list[str]:
    """A rater must be able to tell a factor's terms apart."""
    faults = []
    for scale in PRESETS.values():
        for factor in scale.factors:
            keys = [(getattr(term.label, "context", ""), term.label) for term in factor.terms]
            uses = Counter(fold(translations[key][0]) for key in keys if any(translations.get(key, ())))
            repeated = [label for label, count in uses.items() if count > 1]
            faults += [f"two terms of {factor.code} on the scale {scale.name} read {label!r}" for label in repeated]
    return faults


def _compare(source: str, form: str, sources: list[str]) -> Iterator[str]:
    known = set().union(*map(_named, sources))
    if lost := _named(source) - _named(form):
        yield f"lacks {' '.join(sorted(lost))}"
    if unknown := _named(form) - known:
        yield f"has an unknown {' '.join(sorted(unknown))}"
    if _unnamed(form) != _unnamed(source):
        yield f"must have these placeholders without a name, in this order: {' '.join(_unnamed(source)) or 'none'}"
    if "%" in PERCENT.sub("", form) and "%" not in PERCENT.sub("", source):
        yield "has a stray %"
    if "%%" in form and "%" not in source:
        yield "has %%, which would be shown twice"
    if Counter(TAG.findall(form)) != Counter(TAG.findall(source)):
        yield "must have the same HTML tags"
    for mark in MARKUP:
        if mark in TAG.sub("", form) and (mark not in TAG.sub("", source)):
            yield f"has a plain {mark}, which can break a page; use the language's own marks"


def _named(message: str) -> set[str]:
    return {found for found in PERCENT.findall(message) if "(" in found} | set(BRACES.findall(message))


def _unnamed(message: str) -> list[str]:
    return [found for found in PERCENT.findall(message) if "(" not in found and found != "%%"]
