"""Keeps the import paths of release 1.0 working. Nothing in the project uses them."""

import sys
from importlib import import_module
from importlib.abc import Loader, MetaPathFinder
from importlib.machinery import ModuleSpec
from types import ModuleType
from typing import Any

# A package's entry covers its modules too.
MOVED = {
    "apps.engine.agreement": "apps.engine.discussion.agreement",
    "apps.engine.baseline": "apps.engine.stability.baseline",
    "apps.engine.comparison_summary": "apps.engine.comparison.summary",
    "apps.engine.dominance": "apps.engine.stability.dominance",
    "apps.engine.influence": "apps.engine.stability.influence",
    "apps.engine.mamdani_rules": "apps.engine.study.mamdani_rules",
    "apps.engine.methods.dea_frontier": "apps.engine.methods.dea.frontier",
    "apps.engine.methods.dea_simplex": "apps.engine.methods.dea.simplex",
    "apps.engine.methods.mamdani_inference": "apps.engine.methods.mamdani.inference",
    "apps.engine.pairwise": "apps.engine.weights.pairwise",
    "apps.engine.panel": "apps.engine.study.panel",
    "apps.engine.profile": "apps.engine.weights.profile",
    "apps.engine.rank_statistics": "apps.engine.comparison.statistics",
    "apps.engine.resampling": "apps.engine.stability.resampling",
    "apps.engine.scale_model": "apps.engine.scales.model",
    "apps.engine.scale_wording": "apps.engine.scales.wording",
    "apps.engine.study_model": "apps.engine.study.model",
    "apps.engine.study_ratings": "apps.engine.study.ratings",
    "apps.engine.team_weights": "apps.engine.weights.team",
    "apps.engine.titles": "apps.engine.study.titles",
    "apps.rankings.calculation": "apps.rankings.worker.calculation",
    "apps.rankings.calculator": "apps.rankings.worker.calculator",
    "apps.rankings.dispatch": "apps.rankings.worker.dispatch",
    "apps.rankings.jobs": "apps.rankings.worker.jobs",
    "apps.spreadsheets.formats.calamine_process": "apps.spreadsheets.formats.child",
    "apps.spreadsheets.formats.excel": "apps.spreadsheets.formats.isolation",
    "apps.spreadsheets.formats.recognition": "apps.spreadsheets.formats.signatures",
    "apps.spreadsheets.worksheet": "apps.spreadsheets.recognition",
    "apps.workspace.grid": "apps.worksheet.grid",
    "apps.workspace.views.worksheet": "apps.worksheet.views",
}
SPLIT = {"apps.projects.worksheet": ("apps.analysis.cells", "apps.analysis.rows", "apps.worksheet.editing")}


def present_name(name: str) -> str | None:
    package, _dot, module = name.rpartition(".")
    if package in MOVED:
        return f"{MOVED[package]}.{module}"
    return MOVED.get(name)


class FormerNames(MetaPathFinder, Loader):
    def find_spec(self, name: str, path: Any = None, target: Any = None) -> ModuleSpec | None:
        return ModuleSpec(name, self) if name in SPLIT or present_name(name) else None

    def exec_module(self, module: ModuleType) -> None:
        if present := present_name(module.__name__):
            # The import gives the very module that has the present name, so nothing is loaded twice.
            sys.modules[module.__name__] = import_module(present)
        for part in SPLIT.get(module.__name__, ()):
            vars(module).update({name: value for name, value in vars(import_module(part)).items() if name[0] != "_"})
