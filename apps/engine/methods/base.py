"""What a method declares about itself. Its form, its API schema and its command options all follow from this."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import Any, Literal

import numpy as np

from apps.engine.errors import InputError
from apps.engine.fields import is_absent, quote, read_choice, read_number, tidy
from apps.engine.language import Figure, shown
from apps.engine.language import gettext as _
from apps.engine.scales import Scale
from apps.engine.sentences import AND, Wording
from apps.engine.study.model import Study
from apps.engine.study.panel import Panel

Options = dict[str, Any]

AT_LEAST = Wording("option.at_least", "at least %(bound)s")
AT_MOST = Wording("option.at_most", "at most %(bound)s")
BELOW = Wording("option.below", "below %(bound)s")


@dataclass(frozen=True)
class Option:
    name: str
    label: str
    help: str
    kind: Literal["choice", "integer", "number"]
    default: Any
    choices: tuple[str, ...] = ()
    minimum: float | None = None
    maximum: float | None = None
    below_maximum: bool = False  # the maximum itself is out of range

    def read(self, value: Any) -> Any:
        place = f"options.{self.name}"
        if is_absent(value):
            return self.default
        if self.kind == "choice":
            return read_choice(value, place, self.choices, self.default)
        number = read_number(value, place)
        too_low = self.minimum is not None and number < self.minimum
        too_high = self.maximum is not None and (
            number >= self.maximum if self.below_maximum else number > self.maximum
        )
        if too_low or too_high:
            raise InputError(
                place, _("This must be %(range)s, not %(found)s.") % {"range": self._range(), "found": quote(value)}
            )
        if self.kind == "integer" and not number.is_integer():
            raise InputError(place, _("This must be a whole number, not %(found)s.") % {"found": quote(value)})
        return tidy(number)

    def _range(self) -> str:
        upper = BELOW if self.below_maximum else AT_MOST
        limits = [(AT_LEAST, self.minimum), (upper, self.maximum)]
        bounds = [words(bound=Figure(f"{bound:g}")) for words, bound in limits if bound is not None]
        return shown(AND(others=bounds[0], last=bounds[1]) if len(bounds) > 1 else bounds[0])


@dataclass(frozen=True, eq=False)
class Assessment:
    """A method's scores with its working. Labels and details are empty, or have one entry for each row."""

    scores: np.ndarray
    labels: list[str] = field(default_factory=list)
    details: list[dict[str, Any]] = field(default_factory=list)
    working: dict[str, Any] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)

    def label(self, row: int) -> str:
        return self.labels[row] if self.labels else ""


@dataclass(frozen=True)
class Explanation:
    """One row's working: a few sentences, then the numbers as plain JSON."""

    summary: Sequence[str] = field(default_factory=list)
    working: dict[str, Any] = field(default_factory=dict)


@dataclass(frozen=True)
class RiskClass:
    label: str  # as a result's rows have it
    name: str
    level: Literal["high", "medium", "low"]


@dataclass(frozen=True)
class Method:
    key: str
    name: str
    title: str
    summary: str
    when: str
    citation: str
    # One score for each row of the panel, which may have none. Higher is riskier.
    score: Callable[[Panel, Options], np.ndarray]
    options: tuple[Option, ...] = ()
    # Why the method cannot serve a scale, or "".
    unavailable: Callable[[Scale], str] = lambda scale: ""
    # Raises InputError for options that are in range but do not suit the study.
    check: Callable[[Study, Options], None] = lambda study, options: None
    # Whose ratings the method reads.
    panel: Callable[[Study], Panel] = Panel.of
    # The same scores as `score`, with the working that a result shows.
    assess: Callable[[Panel, Options], Assessment] | None = None
    explain: Callable[[Panel, Options, int], Explanation] = lambda panel, options, row: Explanation()
    # Only for a method whose scores depend on the other rows: given (panel, options, rows, variants),
    # the rank of each variant if it alone stood in for its row.
    variant_ranks: Callable[[Panel, Options, np.ndarray, Panel], np.ndarray] | None = None
    # Only for a method that sorts rows into classes, the worst first. Its scores stand for them and cannot be added up.
    # Its working has "counts" by label, and each row's details have "rounded": the values that were looked up.
    classes: tuple[RiskClass, ...] = ()
    # Whether its score, raised to the number of factors, is on the footing of an RPN.
    is_geometric_mean: bool = False

    @property
    def is_relative(self) -> bool:
        """Whether a row's score depends on the other rows."""
        return self.variant_ranks is not None

    def assessment(self, panel: Panel, options: Options) -> Assessment:
        return self.assess(panel, options) if self.assess else Assessment(self.score(panel, options))
