"""Writes a study's sheets."""

from collections.abc import Iterator
from typing import Any

from xlsxwriter import Workbook

from apps.engine.scales import Factor
from apps.engine.study import ACTION_KINDS, ACTION_STATUSES, GAP, Study
from apps.spreadsheets.workbook import names
from apps.spreadsheets.workbook.summary import Summary, summarise
from apps.spreadsheets.workbook.table_writer import Agreed, Heading, TableWriter

ID = Heading(names.ID, 9)
NAME = Heading(names.NAME, 32)
RATING_WIDTH = 12
TEXT_WIDTHS = {"item": 16, "function": 16, "name": 26, "effect": 24, "cause": 24}
# Each classic factor follows the text that it rates.
RATED_TEXTS = {"S": "effect", "O": "prevention_controls", "D": "detection_controls"}
KIND_NAMES = {"design": "Design FMEA", "process": "Process FMEA", "other": "FMEA"}


def write_sheets(workbook: Workbook, study: Study) -> None:
    writer = TableWriter(workbook)
    summaries = summarise(study)
    _write_fmea(writer, study, summaries)
    _write_ratings(writer, study)
    _write_team(writer, study)
    _write_actions(writer, study)
    _write_scale(writer, study)
    _write_settings(writer, study)
    _write_exported(writer, study, summaries)


def _write_fmea(writer: TableWriter, study: Study, summaries: list[Summary]) -> None:
    factors = study.scale.factors
    order: list[str | int] = []
    for key in names.TEXT_COLUMNS:
        order += [key, *(index for index, factor in enumerate(factors) if RATED_TEXTS.get(factor.code) == key)]
    order += [index for index, factor in enumerate(factors) if factor.code not in RATED_TEXTS]
    headings = [
        ID,
        *(
            Heading(names.TEXT_COLUMNS[part], TEXT_WIDTHS.get(part, 18))
            if isinstance(part, str)
            else _factor_heading(factors[part], names.rating_key(factors[part]))
            for part in order
        ),
        Heading(names.RPN, 9, is_number=True),
        Heading(names.ACTIONS, 34),
        *(_factor_heading(factor, names.after_key(factor)) for factor in factors),
        Heading(names.RPN_AFTER, 9, is_number=True),
    ]

    def rows() -> Iterator[list[Any]]:
        for mode, summary, agreed in zip(study.failure_modes, summaries, study.agreed.tolist(), strict=True):
            values = [
                value if term == GAP or value is None else Agreed(value)
                for value, term in zip(summary.values, agreed, strict=True)
            ]
            analysis = [getattr(mode, part) if isinstance(part, str) else values[part] for part in order]
            yield [mode.id, *analysis, summary.rpn, summary.actions, *summary.after, summary.rpn_after]

    notes = [
        f"{KIND_NAMES[study.kind]} · Scale: {study.scale.name} · Failure modes: {len(study.failure_modes):,} · "
        f"Members: {len(study.members)}",
        "Bold, shaded ratings are agreed; the others are the weighted geometric mean of the members' ratings. "
        "A rating that you change here is imported as agreed.",
    ]
    writer.add_sheet(names.FMEA, study.title, notes, headings, rows())


def _factor_heading(factor: Factor, key: str) -> Heading:
    return Heading(f"{factor.name}\n{key}", RATING_WIDTH, is_number=True)


def _write_ratings(writer: TableWriter, study: Study) -> None:
    factors = study.scale.factors
    headings = [
        ID,
        NAME,
        *(Heading(names.agreed_column(factor), RATING_WIDTH, is_number=True) for factor in factors),
        *(
            Heading(f"{member.name}\n{names.member_key(member, factor)}".strip(), RATING_WIDTH, is_number=True)
            for member in study.members
            for factor in factors
        ),
        *(Heading(names.reason_column(factor), 24) for factor in factors),
    ]
    # GAP is -1, so it picks the None at the end.
    cells = [[*(_code_cell(term.code) for term in factor.terms), None] for factor in factors] * (len(study.members) + 1)

    def rows() -> Iterator[list[Any]]:
        for mode, agreed, ratings in zip(study.failure_modes, study.agreed, study.ratings, strict=True):
            terms = zip(cells, agreed.tolist() + ratings.ravel().tolist(), strict=True)
            reasons = [mode.rationale.get(factor.code) for factor in factors]
            yield [mode.id, mode.name, *(codes[term] for codes, term in terms), *reasons]

    note = "Each rating is a code from the Scale sheet. An agreed rating replaces the members' ratings of that factor."
    writer.add_sheet(names.RATINGS, "Ratings", [note], headings, rows())


def _code_cell(code: str) -> int | str:
    return int(code) if code.isdecimal() and len(code) < 10 and str(int(code)) == code else code


def _write_team(writer: TableWriter, study: Study) -> None:
    factors = study.scale.factors
    headings = [
        *(Heading(text, 10 if key == "weight" else 22, key == "weight") for key, text in names.MEMBER_COLUMNS.items()),
        *(Heading(names.importance_column(factor), 16, is_number=True) for factor in factors),
        Heading(names.COMPARISONS, 24),
    ]
    rows = (
        [
            *(getattr(member, key) for key in names.MEMBER_COLUMNS),
            *(member.importance.get(factor.code) for factor in factors),
            "\n".join(f"{first} : {second} = {ratio}" for first, second, ratio in member.comparisons),
        ]
        for member in study.members
    )
    note = "Importance is VL, L, M, H or VH. “S : O = 3” says that S matters three times as much as O."
    writer.add_sheet(names.TEAM, "Team", [note], headings, rows)


def _write_actions(writer: TableWriter, study: Study) -> None:
    widths = {"title": 44, "owner": 20, "evidence": 36}
    headings = [
        ID,
        NAME,
        *(Heading(text, widths.get(key, 13), key == "due") for key, text in names.ACTION_COLUMNS.items()),
    ]
    rows = (
        [mode.id, mode.name, *(getattr(action, key) for key in names.ACTION_COLUMNS)]
        for mode in study.failure_modes
        for action in mode.actions
    )
    note = f"The ID is the failure mode's. Kind: {', '.join(ACTION_KINDS)}. Status: {', '.join(ACTION_STATUSES)}."
    writer.add_sheet(names.ACTIONS, "Actions", [note], headings, rows)


def _write_scale(writer: TableWriter, study: Study) -> None:
    headings = [
        *map(Heading, names.FACTOR_COLUMNS.values(), (9, 14, 30)),
        *map(Heading, names.TERM_COLUMNS.values(), (9, 26, 70, 9), (True, False, False, True)),
        *(Heading(text, 9, is_number=True) for text in names.FUZZY_COLUMNS),
    ]
    rows = (
        [
            factor.code,
            *((factor.name, factor.question) if term is factor.terms[0] else (None, None)),
            *(_code_cell(term.code), term.label, term.criterion, term.value, *term.fuzzy),
        ]
        for factor in study.scale.factors
        for term in factor.terms
    )
    writer.add_sheet(names.SCALE, "Scale", ["Higher is always worse."], headings, rows)


def _write_settings(writer: TableWriter, study: Study) -> None:
    anonymous = "yes" if study.anonymous else "no"
    values = [names.FORMAT, study.title, study.description, study.kind, anonymous, study.scale.name, study.scale.top]
    rows: list[Any] = list(zip(names.SETTINGS.values(), values, strict=True))
    weights = study.factor_weights or {}
    rows += [(names.weight_setting(factor), weights.get(factor.code)) for factor in study.scale.factors]
    for setting, table in zip(names.RULE_SETTINGS, study.mamdani_rules or (), strict=False):
        rows.append((setting, "\n".join(" ".join(map(str, line)) for line in table)))
    note = "Give a weight for every factor, or for none."
    writer.add_sheet(names.STUDY, "Study", [note], [Heading(names.SETTING, 28), Heading(names.VALUE, 90)], rows)


def _write_exported(writer: TableWriter, study: Study, summaries: list[Summary]) -> None:
    keys = [names.NAME, names.RPN, names.RPN_AFTER, names.ACTIONS, *map(names.rating_key, study.scale.factors)]
    rows = (
        [mode.id, mode.name, summary.rpn, summary.rpn_after, summary.actions, *summary.values]
        for mode, summary in zip(study.failure_modes, summaries, strict=True)
    )
    note = "What the FMEA sheet showed when it was exported. The import compares the two to find your edits."
    writer.add_sheet(names.EXPORTED, study.title, [note], [ID, *(Heading(key, 20) for key in keys)], rows).hide()
