"""How much each factor matters to a member, asked in plain words."""

from itertools import combinations
from typing import Any

from django import forms
from django.utils.translation import gettext as _

from apps.engine.language import joined, shown
from apps.engine.scales import Factor, Scale
from apps.engine.weights import IMPORTANCE_TERMS, MAX_RATIO, parse_ratio, ratio_text
from apps.engine.weights.pairwise import consistency


class PrioritiesForm(forms.Form):
    def __init__(self, scale: Scale, changes: Any, importance: dict[str, str], comparisons: list[list[str]]) -> None:
        """`changes` holds only the answers that changed; the others stay as stored."""
        super().__init__()
        self.scale = scale
        self.factors = {f"importance_{index}": factor for index, factor in enumerate(scale.factors)}
        self.pairs = {f"pair_{index}": pair for index, pair in enumerate(combinations(scale.factors, 2))}
        ratios = {(first, second): ratio for first, second, ratio in comparisons}
        ratios |= {(second, first): ratio_text(1 / parse_ratio(ratio)) for first, second, ratio in comparisons}
        terms = [("", _("No answer")), *((code, term.label) for code, term in IMPORTANCE_TERMS.items())]
        for name, factor in self.factors.items():
            self.fields[name] = forms.ChoiceField(
                label=factor.name, choices=terms, initial=importance.get(factor.code), required=False
            )
        for name, (first, second) in self.pairs.items():
            self.fields[name] = forms.ChoiceField(
                label=_("%(first)s or %(second)s?") % {"first": shown(first.name), "second": shown(second.name)},
                choices=_answers(first, second).items(),
                initial=ratios.get((first.code, second.code)),
                required=False,
            )
        if changes:
            self.is_bound = True
            self.data = {name: changes.get(name, field.initial) for name, field in self.fields.items()}

    def importance_fields(self) -> list[forms.BoundField]:
        return [self[name] for name in self.factors]

    def pair_fields(self) -> list[forms.BoundField]:
        return [self[name] for name in self.pairs]

    def importance(self) -> dict[str, str]:
        return {factor.code: self[name].value() for name, factor in self.factors.items() if self[name].value()}

    def comparisons(self) -> list[list[str]]:
        answered = ((pair, self[name].value()) for name, pair in self.pairs.items())
        return [[first.code, second.code, ratio] for (first, second), ratio in answered if ratio]

    def hint(self) -> dict[str, Any]:
        """Whether the comparisons fit together and, if not, which field to look at again."""
        hint: dict[str, Any] = dict(consistency(self.comparisons(), self.scale))
        for name, (first, second) in self.pairs.items():
            if hint["reconsider"] == [first.code, second.code]:
                hint |= {"field": self[name], "answer": _answers(first, second)[hint["suggested"]]}
        if hint["weights"]:
            hint["shares"] = [(factor.name, round(100 * hint["weights"][factor.code])) for factor in self.scale.factors]
        return hint


def _answers(first: Factor, second: Factor) -> dict[str, str]:
    ratios = range(2, MAX_RATIO + 1)
    return {
        "": _("No answer"),
        **{str(ratio): _in_words(first, ratio) for ratio in reversed(ratios)},
        "1": _("They matter equally"),
        **{f"1/{ratio}": _in_words(second, ratio) for ratio in ratios},
    }


def _in_words(factor: Factor, ratio: int) -> str:
    degrees = {
        2: _("a little more"),
        3: _("somewhat more"),
        5: _("much more"),
        7: _("far more"),
        9: _("overwhelmingly"),
    }
    name = shown(factor.name)
    return f"{joined([name, degrees[ratio]])} ({ratio}×)" if ratio in degrees else f"{name} ({ratio}×)"
