"""Every text that is to be translated, found in the Python source, the templates and the preset scales."""

import ast
import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path

from django.utils.translation.template import templatize

from apps.engine.language import Translatable
from apps.engine.scales import PRESETS

ROOT = Path(__file__).resolve().parents[3]
SCALES = "apps/engine/scales"
HINT = "# Translators:"

# What each argument of a marking function is. A function may mark several texts.
SINGLE, COUNTED = ("text",), ("text", "plural")
MARKERS: dict[str, list[tuple[str, ...]]] = {
    **{name: [SINGLE] for name in ("_", "gettext", "gettext_lazy", "gettext_noop")},
    **{name: [COUNTED] for name in ("ngettext", "ngettext_lazy")},
    **{name: [("context", *SINGLE)] for name in ("pgettext", "pgettext_lazy")},
    **{name: [("context", *COUNTED)] for name in ("npgettext", "npgettext_lazy")},
    "Translatable": [("text", "context")],
    "phrase": [SINGLE],
    "Wording": [("code", *COUNTED)],
    "line": [("code", *SINGLE)],
    "_column": [SINGLE, ("label", "level", "text")],
}
LITERAL = r"""u?(?:"(?:[^"\\]|\\.)*"|'(?:[^'\\]|\\.)*')"""
# `templatize` leaves such calls, among filler that is not Python.
TEMPLATE_CALL = re.compile(rf"(?<!\w)(?:n?p?gettext|_)\({LITERAL}(?:, {LITERAL})*(?:, count)?\)")


@dataclass
class Text:
    text: str
    plural: str = ""
    context: str = ""
    hint: str = ""
    files: list[str] = field(default_factory=list)

    @property
    def key(self) -> tuple[str, str]:
        return self.context, self.text


def extract(root: Path = ROOT) -> list[Text]:
    """Each text once, in the order of the files, so that a translator reads a page's texts together."""
    texts: dict[tuple[str, str], Text] = {}
    for file, found in _occurrences(root):
        text = texts.setdefault(found.key, found)
        text.plural, text.hint = text.plural or found.plural, text.hint or found.hint
        if file not in text.files:
            text.files.append(file)
    return list(texts.values())


def _occurrences(root: Path) -> Iterator[tuple[str, Text]]:
    for text in _in_scales():
        yield SCALES, text
    paths = [*root.glob("apps/**/*.py"), *root.glob("fmea_site/**/*.py"), *root.glob("templates/**/*.*")]
    for file in sorted(path.relative_to(root).as_posix() for path in paths if "migrations" not in path.parts):
        source = (root / file).read_text(encoding="utf-8")
        for text in _in_python(source) if file.endswith(".py") else _in_template(source):
            yield file, text


def _in_scales() -> Iterator[Text]:
    for scale in sorted(PRESETS.values(), key=lambda scale: -scale.top):
        for factor in scale.factors:
            words = [("", factor.name), ("", factor.question)]
            for term in factor.terms:
                words += [(f"{scale.name} {factor.code} {term.code}", term.label), ("", term.criterion)]
            for hint, text in words:
                if isinstance(text, Translatable):
                    yield Text(str(text), context=text.context, hint=hint)


def _in_python(source: str) -> Iterator[Text]:
    lines = ["", "", *source.split("\n")]
    calls = [node for node in ast.walk(ast.parse(source)) if isinstance(node, ast.Call)]
    for call in sorted(calls, key=lambda call: (call.lineno, call.col_offset)):
        line_above = lines[call.lineno]
        yield from _marked_by(call, hint=line_above.partition(HINT)[2].strip())


def _in_template(source: str) -> Iterator[Text]:
    for match in TEMPLATE_CALL.finditer(templatize(source)):
        call = ast.parse(match[0], mode="eval").body
        if isinstance(call, ast.Call):
            yield from _marked_by(call)


def _marked_by(call: ast.Call, hint: str = "") -> Iterator[Text]:
    name = getattr(call.func, "id", None) or getattr(call.func, "attr", "")
    for roles in MARKERS.get(name, []):
        arguments = dict(zip(roles, call.args, strict=False)) | {str(named.arg): named.value for named in call.keywords}
        given = {role: _literal(argument) for role, argument in arguments.items()}
        if given.get("text"):
            yield Text(given["text"], given.get("plural", ""), given.get("context", ""), hint)


def _literal(node: ast.expr) -> str:
    return node.value if isinstance(node, ast.Constant) and isinstance(node.value, str) else ""
