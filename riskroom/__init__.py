"""Riskroom's methods for a script or a notebook. It needs no server, database or Django set-up.

study = riskroom.read("pfmea.xlsx")
result = riskroom.rank(study, "fwgm", levels=21)
"""

from apps.engine.errors import InputError
from apps.engine.methods import METHODS
from apps.engine.results import Result
from apps.engine.stability import Stability
from apps.engine.study import Study
from riskroom.analyses import MethodComparison, compare, rank, trust
from riskroom.reading import ReadingWarning, example, from_dict, read

__all__ = [
    "METHODS",
    "InputError",
    "MethodComparison",
    "ReadingWarning",
    "Result",
    "Stability",
    "Study",
    "compare",
    "example",
    "from_dict",
    "rank",
    "read",
    "trust",
]
