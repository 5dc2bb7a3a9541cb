"""After the edits: ends whatever was about a rating or a status that is no longer there."""

from apps.engine.language import Translatable
from apps.engine.limits import MAX_TEXT_LENGTH
from apps.engine.recipes import phrase
from apps.engine.scales import Factor
from apps.engine.study import FailureMode as Row
from apps.engine.study import Study
from apps.spreadsheets.recognition.cells import number, quoted
from apps.spreadsheets.workbook import names
from apps.spreadsheets.workbook.effects_sheet import EffectsSheet
from apps.spreadsheets.workbook.fmea_sheet import FailureMode, FmeaSheet
from apps.spreadsheets.workbook.shown import Shown, figure, is_same
from apps.spreadsheets.workbook.summary import Summary, action_line, summarise


def review_effects(sheet: EffectsSheet) -> None:
    for identifier, effect in sheet.effects.items():
        record = sheet.records[identifier]
        # A row that was typed in, and not exported or copied, has nothing to outlive.
        if not record[sheet.exported_value] or not sheet.was_rerated(identifier):
            continue
        effect.pop("challenged", None)
        if effect.get("rationale") == record[sheet.exported_reason]:
            message = _dropped(
                phrase("the severity of %(identifier)s", identifier=identifier),
                record[sheet.exported_value],
                effect.pop("rationale"),
            )
            sheet.table.warn(record, message)


def review_rows(fmea: FmeaSheet, study: Study, rows: list[FailureMode], shown: dict[str, Shown]) -> None:
    """`study` is what `rows` give as they are."""
    for row, parsed, summary in zip(rows, study.failure_modes, summarise(study), strict=True):
        if before := shown.get(row["id"]):
            _review_ratings(fmea, row, summary, before)
            _review_actions(fmea, row, parsed, before)


def _review_ratings(fmea: FmeaSheet, row: FailureMode, summary: Summary, before: Shown) -> None:
    record = fmea.records[row["id"]]
    values = zip(fmea.factors, summary.values, before.values, strict=True)
    changed = [(factor, old) for factor, value, old in values if not is_same(figure(value), old)]
    for factor, old in changed:
        if factor is fmea.scale.severity:
            row.pop("challenged", None)
        if old and _has_former_reason(row, factor, before):
            message = _dropped(factor.name, old, row["rationale"].pop(factor.code))
            fmea.table.warn(record, message, column=fmea.table.optional_column(names.rating_key(factor)))
    if changed and before.was_rerated and "after" in row and not row.get("after_outdated"):
        row["after_outdated"] = True
        fmea.table.warn(
            record, Translatable("The ratings that the re-rating started from have changed, so it is out of date.")
        )
    if "no_action_reason" in row and any(map(_has_risen, before.values, summary.values)):
        message = Translatable("A rating has risen. Check that this reason for no action still holds.")
        fmea.table.warn(record, message, column=fmea.texts["no_action_reason"])


def _has_risen(old: str, value: float | None) -> bool:
    former = number(old)
    return former is not None and value is not None and value > former


def _has_former_reason(row: FailureMode, factor: Factor, before: Shown) -> bool:
    """A reason that was rewritten along with the rating explains the new one. Where that is unknown, it goes."""
    reason = row.get("rationale", {}).get(factor.code)
    return bool(reason) and (before.reasons is None or before.reasons[factor.code] == reason)


def _review_actions(fmea: FmeaSheet, row: FailureMode, parsed: Row, before: Shown) -> None:
    for document, action in zip(row.get("actions", ()), parsed.actions, strict=True):
        is_pending = action.status in ("open", "in_progress")
        if action.completed and is_pending and action_line(action) not in before.actions:
            del document["completed"]
            message = phrase(
                "%(title)s is not done, so its completion date, %(completed)s, was dropped.",
                title=quoted(action.title),
                completed=action.completed,
            )
            fmea.table.warn(fmea.records[row["id"]], message)


def _dropped(what: str, former: str, reason: str) -> str:
    former = former.removesuffix(".0")
    return phrase(
        "The reason for %(what)s explained the former %(former)s, and was dropped: %(reason)s",
        what=what,
        former=former,
        reason=quoted(reason, MAX_TEXT_LENGTH),
    )
