"""Checks that nothing is left out."""

from collections.abc import Iterator

from apps.engine.checks.base import Fault, check
from apps.engine.checks.evidence import Evidence, is_blank
from apps.engine.fields import printable
from apps.engine.sentences import Wording
from apps.engine.study.items import SEPARATOR, Path, item_text, path_of

NO_EFFECT = Wording("finding.no_effect", "No effect is named.")
NO_CAUSE = Wording("finding.no_cause", "No cause is named.")
UNRATED_ROW = Wording("finding.unrated", "There is no rating for %(factors)s.")
UNRATED_EFFECT = Wording("finding.unrated_effect", "The effect “%(effect)s” has no severity.")
UNANALYSED = Wording("finding.item_unanalysed", "“%(name)s” has no failure mode.")
HEADER_NEEDS = {
    "number": Wording("finding.no_number", "The header has no number."),
    "responsibility": Wording("finding.no_responsibility", "The header does not say who is responsible."),
}


@check(Wording("check.no_effect", "No effect"), "worksheet")
def no_effect(evidence: Evidence) -> Iterator[Fault]:
    return (Fault(NO_EFFECT, row=index, column="effect") for index, row in evidence.rows() if is_blank(row.effect))


@check(Wording("check.no_cause", "No cause"), "worksheet")
def no_cause(evidence: Evidence) -> Iterator[Fault]:
    return (Fault(NO_CAUSE, row=index, column="cause") for index, row in evidence.rows() if is_blank(row.cause))


@check(Wording("check.unrated", "Not rated"), "decision")
def unrated(evidence: Evidence) -> Iterator[Fault]:
    study, severity = evidence.study, evidence.study.scale.severity
    for effect in evidence.served:
        if severity and evidence.effect_severities[effect] is None:
            name = printable(study.effects[effect].name)
            yield Fault(UNRATED_EFFECT, {"effect": name}, effect=effect, column=severity.code)
    for index, row in evidence.rows():
        gaps = (factor for factor, term in zip(study.scale.factors, evidence.terms[index], strict=True) if not term)
        if codes := [factor.code for factor in gaps if not (factor is severity and row.effect_ids)]:
            yield Fault(UNRATED_ROW, {"factors": codes}, row=index, column=codes[0])


@check(Wording("check.item_unanalysed", "Not analysed"), "outline")
def item_unanalysed(evidence: Evidence) -> Iterator[Fault]:
    """Only the lowest levels: an item whose function is named needs no finding of its own."""
    declared = [(path_of(entry.get("item", "")), entry.get("function", "")) for entry in evidence.study.outline]
    if not declared:
        return
    named = {(row.item, row.function) for row in evidence.study.failure_modes}
    analysed = {(path_of(item), function) for item, function in named}
    covered = analysed | {above for node in [*analysed, *declared] for above in _items_above(*node)}
    for path, function in dict.fromkeys(declared):
        if (path, function) not in covered:
            name = SEPARATOR.join(filter(None, [item_text(path), function]))
            yield Fault(
                UNANALYSED, {"name": name}, subject=name, branch={"item": item_text(path), "function": function}
            )


@check(Wording("check.header_incomplete", "Header incomplete"), "header")
def header_incomplete(evidence: Evidence) -> Iterator[Fault]:
    header = evidence.study.header
    return (Fault(wording, subject=key) for key, wording in HEADER_NEEDS.items() if is_blank(header.get(key, "")))


def _items_above(path: Path, function: str) -> list[tuple[Path, str]]:
    return [(path[:depth], "") for depth in range(1, len(path) + bool(function))]
