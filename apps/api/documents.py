"""The engine's JSON documents, described for the schema. The engine defines, writes and checks them."""

from apps.api.shapes import Typed
from apps.engine import results, stability
from apps.engine.study.documents import StudyDocument


class StudyFile(Typed):
    shape = StudyDocument


class Result(Typed):
    shape = results.Result


class Stability(Typed):
    shape = stability.Stability


class Explanation(Typed):
    shape = results.RowExplanation


class Comparison(Typed):
    shape = results.Comparison


class Improvement(Typed):
    shape = results.Improvement
