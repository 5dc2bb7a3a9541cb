"""Methods, their options and failure modes, in the words that pages use."""

from collections.abc import Collection

from django.http import HttpRequest

from apps.engine.examples import EXAMPLES
from apps.engine.methods import METHODS
from apps.engine.methods.base import Options
from apps.engine.study.titles import Titles, row_titles
from apps.projects.models import Project
from apps.rankings.models import Run
from apps.ratings.study import current_study

DEFAULT_METHOD = "fwgm"


def opening_method(project: Project) -> str:
    """An example opens on its paper's method."""
    return EXAMPLES[project.example].method if project.example in EXAMPLES else DEFAULT_METHOD


def chosen_method(request: HttpRequest, project: Project, fitting: Collection[str], run: Collection[str] = ()) -> str:
    """`?method=`, or else one that has been run, preferably the one that the results open on, or else the first."""
    by_preference = sorted(run, key=lambda key: key != opening_method(project))
    return next(key for key in (request.GET.get("method", ""), *by_preference, *fitting) if key in fitting)


def method_name(key: str) -> str:
    """Any other label, such as that of a run in a comparison, stands for itself."""
    return METHODS[key].name if key in METHODS else key


def options_in_words(run: Run) -> str:
    return labelled_options(run.method, run.options)


def labelled_options(key: str, options: Options) -> str:
    declared = METHODS[key].options if key in METHODS else ()
    return " · ".join(f"{option.label}: {options[option.name]}" for option in declared if option.name in options)


def current_titles(project: Project) -> Titles:
    return row_titles(current_study(project))
