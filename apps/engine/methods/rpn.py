"""The risk priority number: the product of the ratings."""

import numpy as np

from apps.engine.language import Translatable
from apps.engine.methods.base import Explanation, Method, Options
from apps.engine.methods.shared import AGGREGATION, aggregate, explain_members, risk_matrix, say_values
from apps.engine.phrases import figure
from apps.engine.sentences import Wording
from apps.engine.study.panel import Panel

PRODUCT = Wording("rpn.product", "The team's values are %(values)s. Their product is %(product)s.")
MEAN = Wording("rpn.mean", "The score, %(score)s, is instead the weighted mean of each member's own product.")


def product(values: np.ndarray) -> np.ndarray:
    return values.prod(axis=1)


def score(panel: Panel, options: Options) -> np.ndarray:
    return aggregate(panel, options, product)


def explain(panel: Panel, options: Options, row: int) -> Explanation:
    """Working: `{"product": of the group values, "members": see explain_members, "risk_matrix": see risk_matrix}`."""
    values = panel.values[row]
    summary = [PRODUCT(values=say_values(panel.scale, values), product=figure(values.prod()))]
    if options["aggregation"] == "scores":
        mean = score(panel.only(row), options)[0]
        summary.append(MEAN(score=figure(mean)))
    working = {
        "product": float(values.prod()),
        "members": explain_members(panel, row, product),
        "risk_matrix": risk_matrix(panel, row),
    }
    return Explanation(summary, working)


METHOD = Method(
    key="rpn",
    name=Translatable("RPN"),
    title=Translatable("Risk priority number"),
    summary=Translatable("Multiplies the ratings, as most FMEA worksheets do."),
    when=Translatable(
        "Choose it when a customer or procedure asks for it, or as a baseline. It can bury a severe but rare failure."
    ),
    citation=Translatable("The classic FMEA baseline, described in IEC 60812."),
    score=score,
    options=(AGGREGATION,),
    explain=explain,
)
