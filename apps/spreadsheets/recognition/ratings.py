"""A row's ratings as term codes. What cannot be read is named and stays unrated."""

import math
from collections import Counter

from apps.spreadsheets.layout import RowWarning
from apps.spreadsheets.recognition.cells import is_placeholder, number, quoted, rpn_number
from apps.spreadsheets.recognition.columns import Columns
from apps.spreadsheets.recognition.notation import Notation
from apps.spreadsheets.recognition.rating_scale import RatingScale
from apps.spreadsheets.recognition.table import Row, Table

MOST_LISTED_RPNS = 8


def collect_notations(table: Table, rows: list[Row], columns: Columns) -> dict[str, Notation]:
    after = columns.factors("after")
    notations = {}
    for code, column in columns.ratings.items():
        counts = Counter(row.cells[column] for row in rows)
        if code in after:
            # After-ratings must be read too, but are mostly low and so say little about the scale.
            counts.update(dict.fromkeys({row.cells[after[code]] for row in rows}, 0))
        counts = Counter({text: count for text, count in counts.items() if not is_placeholder(text)})
        notations[code] = Notation(code, table.header.text(column), counts)
    return notations


class RatingReader:
    def __init__(self, columns: Columns, scale: RatingScale, warnings: list[RowWarning]) -> None:
        self.scale = scale
        self.warnings = warnings
        self.names = {factor.code: factor.name for factor in scale.scale.factors if factor.code in columns.ratings}
        self.initial_columns = {code: columns.ratings[code] for code in self.names}
        self.after_columns = {code: column for code, column in columns.factors("after").items() if code in self.names}
        self.names_gaps = any(scale.codes.values())

    def initial(self, row: Row) -> dict[str, str]:
        ratings, faults, gaps = {}, [], []
        for code, column in self.initial_columns.items():
            text = row.cells[column]
            if text in self.scale.codes[code]:
                ratings[code] = self.scale.codes[code][text]
            elif text:
                faults.append(f"{self.names[code]} {self.scale.fault(text)}.")
            else:
                gaps.append(self.names[code].lower())
        if gaps and self.names_gaps:
            faults.append(f"There is no rating for {', '.join(gaps)}.")
        if faults:
            self.warnings.append(RowWarning(row.number, f"{' '.join(faults)} The row comes in, but not fully rated."))
        return ratings

    def after(self, row: Row) -> dict[str, str]:
        ratings = {}
        for code, column in self.after_columns.items():
            text = row.cells[column]
            if text in self.scale.codes[code]:
                ratings[code] = self.scale.codes[code][text]
            elif text != "0" and not is_placeholder(text):
                message = f"After the actions, {self.names[code].lower()} {self.scale.fault(text)}."
                self.warnings.append(RowWarning(row.number, message))
        return ratings


def check_rpns(table: Table, rows: list[Row], columns: Columns) -> list[RowWarning]:
    """Compares the sheet's RPN with the sheet's own numbers, before any is turned round."""
    column = columns.one("rpn")
    if column is None or len(columns.ratings) < 2:
        return []
    checked, warnings = 0, []
    for row in rows:
        typed = rpn_number(row.own(column))
        factors = [value for place in columns.ratings.values() if (value := number(row.cells[place]))]
        if typed is None or len(factors) < len(columns.ratings):
            continue
        checked += 1
        rounding = 0 if all(value.is_integer() for value in factors) else 0.5
        if not math.isclose(typed, math.prod(factors), abs_tol=rounding):
            product = f"{' × '.join(f'{value:g}' for value in factors)} = {math.prod(factors):g}"
            message = f"The RPN is given as {quoted(row.cells[column])}, but {product}. The ratings count."
            warnings.append(RowWarning(row.number, message))
    if len(warnings) > max(MOST_LISTED_RPNS, checked * 0.8):
        message = f"Column {table.describe(column)} is not the product of the ratings in {len(warnings):,} rows."
        return [RowWarning(None, f"{message} Check that the right columns were read.")]
    return warnings
