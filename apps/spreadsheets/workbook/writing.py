"""Writes a study's sheets."""

from collections.abc import Sequence
from itertools import product

import numpy as np
from xlsxwriter import Workbook

from apps.engine.language import Translatable
from apps.engine.scales import Factor
from apps.engine.study import ACTION_KINDS, ACTION_STATUSES, GAP, Member, Study
from apps.engine.study.columns import COLUMNS, EFFECT_COLUMNS, REASON_COLUMNS, columns_in_use
from apps.engine.study.severity import effect_values
from apps.spreadsheets.workbook import names, set_up_sheets, waivers_sheet
from apps.spreadsheets.workbook.cell_values import code_cell, id_list, own_cell
from apps.spreadsheets.workbook.summary import OUT_OF_DATE, Summary, rounded, severity_notes, summarise
from apps.spreadsheets.workbook.table_writer import Agreed, Filled, Heading, TableWriter, if_used

ID = Heading(names.ID, 9)
NAME = Heading(names.NAME, 32)
NOTE = Heading(names.NOTE, 36)
RATING_WIDTH = 12
CHALLENGED = Heading(names.CHALLENGED, RATING_WIDTH, is_number=True)
TEXT_WIDTHS = {"step": 9, "item": 16, "function": 16, "name": 26, "effect": 24, "class": 9, "cause": 24}
# Each classic factor follows the text that it rates.
RATED_TEXTS = {"S": "effect", "O": "prevention_controls", "D": "detection_controls"}
KIND_NAMES = {
    "design": Translatable("Design FMEA"),
    "process": Translatable("Process FMEA"),
    "healthcare": Translatable("Healthcare FMEA"),
    "software": Translatable("Software FMEA"),
    "other": "FMEA",
}


def write_sheets(workbook: Workbook, study: Study) -> None:
    writer = TableWriter(workbook)
    summaries = summarise(study)
    _write_fmea(writer, study, summaries)
    if study.effects:
        _write_effects(writer, study)
    _write_ratings(writer, study)
    set_up_sheets.write_team(writer, study)
    _write_actions(writer, study)
    set_up_sheets.write_scale(writer, study)
    set_up_sheets.write_settings(writer, study)
    if study.header:
        set_up_sheets.write_header(writer, study)
    if study.outline:
        set_up_sheets.write_outline(writer, study)
    if study.columns:
        set_up_sheets.write_own_columns(writer, study)
    if study.waivers:
        waivers_sheet.write_waivers(writer, study)
    _write_exported(writer, study, summaries)


def _write_fmea(writer: TableWriter, study: Study, summaries: list[Summary]) -> None:
    rows = study.failure_modes
    columns: list[Filled] = [(ID, [row.id for row in rows]), *_analysis(study, summaries)]
    columns.append((Heading(names.RPN, 9, is_number=True), [summary.rpn for summary in summaries]))
    columns += if_used(NOTE, severity_notes(study))
    columns.append((Heading(names.ACTIONS, 34), [summary.actions for summary in summaries]))
    for index, factor in enumerate(study.scale.factors):
        heading = _factor_heading(factor, names.after_key(factor))
        columns.append((heading, [summary.after[index] for summary in summaries]))
    columns.append((Heading(names.RPN_AFTER, 11, is_number=True), _rpns_after(study, summaries)))
    for index, own in enumerate(study.columns):
        heading = Heading(f"{own.name}\n{names.own_key(names.own_column_id(index))}", 18)
        columns.append((heading, [own_cell(own, row.fields.get(own.name, "")) for row in rows]))
    columns += if_used(Heading(names.MODE_ID, 9), [row.mode for row in rows])
    columns += if_used(Heading(names.EFFECT_IDS, 12), [id_list(row.effect_ids) for row in rows])
    notes = [
        f"{KIND_NAMES[study.kind]} · Scale: {study.scale.name} · Failure modes: {len(rows):,} · "
        f"Members: {len(study.members)}",
        "Bold, shaded ratings are agreed; the others are the weighted geometric mean of the members' ratings. "
        "A rating that you change here is imported as agreed.",
    ]
    if study.effects:
        notes[-1] += " A severity belongs to its effect, and changes on every row of that effect."
    writer.add_columns(names.FMEA, study.title, notes, columns)


def _analysis(study: Study, summaries: list[Summary]) -> list[Filled]:
    """The texts, with the ratings among them."""
    ratings: dict[str, Filled] = {}
    for index, factor in enumerate(study.scale.factors):
        values = [summary.values[index] for summary in summaries]
        for row in np.flatnonzero(study.agreed[:, index] != GAP).tolist():
            values[row] = Agreed(values[row] or 0)
        ratings[factor.code] = (_factor_heading(factor, names.rating_key(factor)), values)
    rated = {key: code for code, key in RATED_TEXTS.items() if code in ratings}
    columns: list[Filled] = []
    for column in columns_in_use(study.failure_modes):
        heading = Heading(column.label, TEXT_WIDTHS.get(column.key, 18))
        columns.append((heading, [column.of(row) for row in study.failure_modes]))
        if column.key in rated:
            columns.append(ratings.pop(rated[column.key]))
    return [*columns, *ratings.values()]


def _rpns_after(study: Study, summaries: list[Summary]) -> list[float | str | None]:
    pairs = zip(study.failure_modes, summaries, strict=True)
    return [OUT_OF_DATE if row.outdated_after else summary.rpn_after for row, summary in pairs]


def _factor_heading(factor: Factor, key: str) -> Heading:
    return Heading(f"{factor.name}\n{key}", RATING_WIDTH, is_number=True)


def _write_effects(writer: TableWriter, study: Study) -> None:
    effects = study.effects
    columns: list[Filled] = [(ID, [effect.id for effect in effects])]
    columns.append((Heading(COLUMNS["effect"].label, 40), [effect.name for effect in effects]))
    for column in EFFECT_COLUMNS:
        columns += if_used(Heading(column.label, 24), [effect.texts.get(column.key) for effect in effects])
    if severity := study.scale.severity:
        reasons = [effect.rationale for effect in effects]
        columns.append(_agreed_column(severity, study.effect_agreed))
        for index, member in enumerate(study.members):
            columns.append(_votes_column(member, severity, study.effect_ratings[:, index]))
        columns.append((Heading(names.reason_column(severity), 32), reasons))
        columns += if_used(CHALLENGED, ["yes" if effect.challenged else "" for effect in effects])
        values = [rounded(value) for value in effect_values(study).tolist()]
        columns.append((Heading(names.EXPORTED_VALUE, 12, is_hidden=True), values))
        columns.append((Heading(names.EXPORTED_REASON, 12, is_hidden=True), reasons))
    note = "An effect is rated once. A row of the FMEA sheet takes the highest severity among its “Effect IDs”."
    writer.add_columns(names.EFFECTS, "Effects", [note], columns)


def _write_ratings(writer: TableWriter, study: Study) -> None:
    rows, factors = study.failure_modes, study.scale.factors
    agreed, ratings = _own_ratings(study)
    columns: list[Filled] = [(ID, [row.id for row in rows]), (NAME, [row.name for row in rows])]
    columns += [_agreed_column(factor, agreed[:, index]) for index, factor in enumerate(factors)]
    for seat, member in enumerate(study.members):
        columns += [_votes_column(member, factor, ratings[:, seat, index]) for index, factor in enumerate(factors)]
    columns += _reason_columns(study)
    columns += if_used(CHALLENGED, ["yes" if row.challenged and not row.effect_ids else "" for row in rows])
    for factor in factors:
        codes = [row.outdated_after.get(factor.code) for row in rows]
        columns += if_used(Heading(names.outdated_column(factor), 14, is_number=True), codes)
        first = [row.first.get(factor.code) for row in rows]
        columns += if_used(Heading(names.first_column(factor), 14, is_number=True), first)
        undecided = ["yes" if factor.code in row.first_undecided else "" for row in rows]
        columns += if_used(Heading(names.first_undecided_column(factor), 14), undecided)
    for reason, factor in product(REASON_COLUMNS, factors):
        codes = [row.given_for.get(reason.key, {}).get(factor.code) for row in rows]
        columns += if_used(Heading(names.given_for_column(reason, factor), 16, is_number=True), codes)
    note = "Each rating is a code from the Scale sheet. An agreed rating replaces the members' ratings of that factor."
    if study.effects:
        note += " The severity of a row with effects is on the Effects sheet."
    writer.add_columns(names.RATINGS, "Ratings", [note], columns)


def _own_ratings(study: Study) -> tuple[np.ndarray, np.ndarray]:
    """The decisions and the votes without what the rows take from their effects, so that each stands once."""
    agreed = study.agreed.copy()
    ratings = study.ratings.copy()
    if (severity := study.scale.severity_index) is not None:
        served = np.flatnonzero([bool(row.effect_ids) for row in study.failure_modes])
        agreed[served, severity] = GAP
        ratings[served, :, severity] = GAP
    return agreed, ratings


def _reason_columns(study: Study) -> list[Filled]:
    columns: list[Filled] = []
    for factor in study.scale.factors:
        is_shared = factor is study.scale.severity
        reasons = [
            "" if is_shared and row.effect_ids else row.rationale.get(factor.code) for row in study.failure_modes
        ]
        columns.append((Heading(names.reason_column(factor), 24), reasons))
    return columns


def _agreed_column(factor: Factor, terms: np.ndarray) -> Filled:
    return Heading(names.agreed_column(factor), RATING_WIDTH, is_number=True), _codes(factor, terms)


def _votes_column(member: Member, factor: Factor, terms: np.ndarray) -> Filled:
    text = f"{member.name}\n{names.member_key(member, factor)}".strip()
    return Heading(text, RATING_WIDTH, is_number=True), _codes(factor, terms)


def _codes(factor: Factor, terms: np.ndarray) -> Sequence[int | str | None]:
    # GAP is -1, so it picks the None at the end.
    cells = [*(code_cell(term.code) for term in factor.terms), None]
    return [cells[term] for term in terms.tolist()]


def _write_actions(writer: TableWriter, study: Study) -> None:
    widths = {"title": 44, "owner": 20, "evidence": 36}
    rows = [row for row in study.failure_modes for _action in row.actions]
    actions = [action for row in study.failure_modes for action in row.actions]
    columns: list[Filled] = [(ID, [row.id for row in rows]), (NAME, [row.name for row in rows])]
    for key, text in names.ACTION_COLUMNS.items():
        heading = Heading(text, widths.get(key, 13), is_number=key == "due")
        columns.append((heading, [getattr(action, key) for action in actions]))
    columns += if_used(Heading(names.COMPLETED, 13, is_number=True), [action.completed for action in actions])
    for key, text in names.CHECK_COLUMNS.items():
        columns += if_used(Heading(text, 20, is_number=key == "checked_on"), [getattr(one, key) for one in actions])
    note = f"The ID is the failure mode's. Kind: {', '.join(ACTION_KINDS)}. Status: {', '.join(ACTION_STATUSES)}."
    writer.add_columns(names.ACTIONS, "Actions", [note], columns)


def _write_exported(writer: TableWriter, study: Study, summaries: list[Summary]) -> None:
    rows = study.failure_modes
    cells: dict[str, Sequence[object]] = {
        names.ID: [row.id for row in rows],
        names.NAME: [row.name for row in rows],
        names.RPN: [summary.rpn for summary in summaries],
        names.RPN_AFTER: _rpns_after(study, summaries),
        names.ACTIONS: [summary.actions for summary in summaries],
        names.NOTE: severity_notes(study),
    }
    for index, factor in enumerate(study.scale.factors):
        cells[names.rating_key(factor)] = [summary.values[index] for summary in summaries]
        cells[names.after_key(factor)] = [summary.after[index] for summary in summaries]
        cells[names.reason_column(factor)] = [row.rationale.get(factor.code) for row in rows]
    if study.effects:
        cells[names.EFFECT_IDS] = [id_list(row.effect_ids) for row in rows]
        for column in (COLUMNS["effect"], *EFFECT_COLUMNS):
            cells[column.label] = [column.of(row) for row in rows]
    columns = [(Heading(key, 20), column) for key, column in cells.items()]
    note = "What the FMEA sheet showed when it was exported. The import compares the two to find your edits."
    writer.add_columns(names.EXPORTED, study.title, [note], columns).hide()
