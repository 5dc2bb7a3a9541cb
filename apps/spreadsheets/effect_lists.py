"""Several effects in one cell, so that people and the import can both tell them apart."""

from collections.abc import Sequence

from apps.engine.study import FailureMode, Study
from apps.engine.study.columns import Column

# A blank cell would read as "the same as above".
NOTHING = "–"


def effect_text(study: Study, row: FailureMode, column: Column, severities: Sequence[str]) -> str:
    """A line for each effect. `severities` spells that of each of the study's effects, and is empty for none."""
    indexes = study.effects_of(row)
    if len(indexes) < 2 or column.level != "effect":
        return column.of(row)
    if column.key != "effect":
        texts = [_one_line(study.effects[index].texts.get(column.key, "")) for index in indexes]
        return texts[0] if len(set(texts)) == 1 else "\n".join(text or NOTHING for text in texts)
    lines = [_one_line(study.effects[index].name) for index in indexes]
    if study.scale.severity:
        lines = [f"{line} ({severities[index] or NOTHING})" for line, index in zip(lines, indexes, strict=True)]
    return "\n".join(lines)


def _one_line(text: str) -> str:
    return " ".join(text.split())
