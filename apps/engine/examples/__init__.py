"""The bundled examples: an invented process FMEA, and the studies of five papers."""

import json
from dataclasses import dataclass
from importlib import resources
from typing import Any

from apps.engine.language import Translatable


@dataclass(frozen=True)
class Example:
    slug: str
    title: str
    summary: str
    method: str  # the key of the method that it opens with: for a paper, the one that it presents
    credit: str
    is_invented: bool = False

    def document(self) -> dict[str, Any]:
        """A fresh copy of the study file."""
        return json.loads(resources.files(__name__).joinpath(f"{self.slug}.study.json").read_bytes())


EXAMPLES: dict[str, Example] = {
    example.slug: example
    for example in (
        Example(
            "kettle",
            Translatable("Kettle assembly"),
            Translatable(
                "A whole process FMEA: seven steps, thirty causes with shared effects, four members, and their actions."
            ),
            "ap",
            Translatable("an invented plant"),
            is_invented=True,
        ),
        Example(
            "car-lamp",
            Translatable("Car lamp"),
            Translatable("Three experts rate five design faults of a car lamp; outlying opinions count for less."),
            "dlowg",
            "Wang and Xiong (2012)",
        ),
        Example(
            "seven-modes",
            Translatable("Seven failure modes"),
            Translatable("Five members rate in words, and also say how much each factor matters."),
            "fwgm",
            "Vaziri Sereshk, after Wang, Chin, Poon and Yang (2009)",
        ),
        Example(
            "condenser",
            Translatable("Air-conditioning condenser"),
            Translatable("Fifteen experts from five professions weigh the factors in pairs for six assembly faults."),
            "fahp",
            "Xia, Chen, Li, Tao and Zhang (2017)",
        ),
        Example(
            "fishing-vessel",
            Translatable("Fishing vessel"),
            Translatable("Twenty-one failures on board, with agreed ratings and no factor weights."),
            "dea",
            "“Potential failure mode and effects analysis using robust data envelopment analysis”, after Chin et al.",
        ),
        Example(
            "cnc-hydraulics",
            Translatable("CNC lathe hydraulics"),
            Translatable(
                "Four experts, weighted by their profiles, rate eight failures of a lathe's hydraulic system."
            ),
            "mamdani",
            "Vaysi, Rohani, Tabasizadeh, Kolahan and Khodabakhshian (2018)",
        ),
    )
}
PAPER_EXAMPLES = {slug: example for slug, example in EXAMPLES.items() if not example.is_invented}
