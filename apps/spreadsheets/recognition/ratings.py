"""A row's ratings as term codes. What cannot be read is named and stays unrated."""

import math
from collections import Counter
from collections.abc import Collection

from apps.engine.language import Figure, Translatable
from apps.engine.recipes import commas, in_turn, lowered, phrase
from apps.spreadsheets.layout import after_the_actions
from apps.spreadsheets.recognition.cells import is_dash, is_placeholder, number, quoted, rpn_number
from apps.spreadsheets.recognition.drafts import Draft
from apps.spreadsheets.recognition.notation import Notation
from apps.spreadsheets.recognition.rating_scale import RatingScale
from apps.spreadsheets.recognition.table import Row
from apps.spreadsheets.recognition.worksheet import Worksheet

MOST_LISTED_RPNS = 8
# Keeps an RPN that Riskroom cannot work out again, since the row lacks its ratings.
UNEXPLAINED_RPN = "RPN in the file"


def collect_notations(worksheets: list[Worksheet]) -> dict[str, Notation]:
    notations: dict[str, Notation] = {}
    for worksheet in worksheets:
        for code, column in worksheet.columns.ratings.items():
            notation = notations.setdefault(code, Notation(code, worksheet.table.header.text(column), Counter()))
            notation.counts.update(row.cells[column] for row in worksheet.rows)
    for worksheet in worksheets:
        for code, column in worksheet.columns.factors("after").items():
            # After-ratings must be read too, but are mostly low and so say little about the scale.
            if code in notations:
                notations[code].counts.update({row.cells[column]: 0 for row in worksheet.rows})
    for notation in notations.values():
        notation.counts = Counter({text: count for text, count in notation.counts.items() if not is_placeholder(text)})
    return notations


class RatingReader:
    def __init__(self, worksheet: Worksheet, scale: RatingScale) -> None:
        self.worksheet = worksheet
        self.scale = scale
        self.names = {factor.code: factor.name for factor in scale.scale.factors if factor.code in scale.codes}
        self.initial_columns = {code: at for code, at in worksheet.columns.ratings.items() if code in self.names}
        self.after_columns = {code: at for code, at in worksheet.columns.factors("after").items() if code in self.names}

    def initial(self, row: Row) -> dict[str, str]:
        terms = {code: self.scale.codes[code].get(row.cells[column]) for code, column in self.initial_columns.items()}
        return {code: term for code, term in terms.items() if term}

    def after(self, row: Row) -> dict[str, str]:
        ratings = {}
        for code, column in self.after_columns.items():
            text = row.cells[column]
            if text in self.scale.codes[code]:
                ratings[code] = self.scale.codes[code][text]
            elif text != "0" and not is_placeholder(text):
                subject = phrase("After the actions, %(factor)s", factor=lowered(self.names[code]))
                self.worksheet.warn(row, self.scale.fault(subject, text))
        return ratings

    def name_gaps(self, row: Row, rated: Collection[str]) -> None:
        faults, gaps = [], []
        for code, name in self.names.items():
            text = row.cells[self.initial_columns[code]] if code in self.initial_columns else ""
            if text and not is_dash(text) and text not in self.scale.codes[code]:
                faults.append(self.scale.fault(name, text))
            elif code not in rated:
                gaps.append(lowered(name))
        if gaps and any(self.scale.codes.values()):
            faults.append(phrase("There is no rating for %(gaps)s.", gaps=commas(gaps)))
        if faults:
            outcome = "" if set(self.names) <= set(rated) else Translatable("The row comes in, but not fully rated.")
            self.worksheet.warn(row, in_turn(*faults, outcome))

    def keep_decimals(self, draft: Draft, row: Row) -> None:
        rounded = []
        for columns, when in ((self.initial_columns, ""), (self.after_columns, " after the actions")):
            for code, column in columns.items():
                text = row.cells[column]
                if (code, text) in self.scale.rounded:
                    name = lowered(after_the_actions(self.names[code]) if when else self.names[code])
                    term = self.scale.codes[code][text]
                    rounded.append(phrase("%(factor)s %(value)s to %(term)s", factor=name, value=text, term=term))
                    draft.add_field(f"Unrounded {self.names[code].lower()[:100]}{when}", text)
        if rounded:
            self.worksheet.warn(
                row, phrase("Decimals were rounded: %(rounded)s. The originals are kept.", rounded=commas(rounded))
            )

    def check_rpns(self, drafts: list[Draft]) -> None:
        """Compares the sheet's RPN with the sheet's own numbers, before any is turned round."""
        column = self.worksheet.columns.one("rpn")
        if column is None:
            return
        checked, wrong = 0, []
        lines = [(draft, row) for draft in drafts for row in draft.lines]
        for draft, row in lines:
            typed = rpn_number(row.own(column))
            factors = [value for code in self.initial_columns if (value := self._number(draft, row, code))]
            is_complete = len(factors) == len(self.names) > 1
            if typed and len(draft.content.get("agreed", factors)) < max(len(self.initial_columns), 2):
                draft.add_field(UNEXPLAINED_RPN, row.cells[column])
            if typed is None or not is_complete:
                continue
            checked += 1
            rounding = 0 if all(value.is_integer() for value in factors) else max(0.5, typed / 100)
            if not math.isclose(typed, math.prod(factors), abs_tol=rounding):
                product = f"{' × '.join(f'{value:g}' for value in factors)} = {math.prod(factors):g}"
                wrong.append(
                    (
                        row,
                        phrase(
                            "The RPN is given as %(value)s, but %(product)s. The ratings count.",
                            value=quoted(row.cells[column]),
                            product=product,
                        ),
                    )
                )
        if len(wrong) > max(MOST_LISTED_RPNS, checked * 0.8):
            message = phrase(
                "Column %(column)s is not the product of the ratings in %(count)s rows. Check that the right "
                "columns were read.",
                column=self.worksheet.table.describe(column),
                count=Figure(f"{len(wrong):,}"),
            )
            self.worksheet.warn(None, message)
            return
        for row, message in wrong:
            self.worksheet.warn(row, message)

    def _number(self, draft: Draft, row: Row, code: str) -> float | None:
        is_severity = self.scale.scale.factor(code) is self.scale.scale.severity
        line = draft.severity_line if is_severity and draft.severity_line else row
        return number(line.cells[self.initial_columns[code]])
