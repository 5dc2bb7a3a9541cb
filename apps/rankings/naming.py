"""Methods, their options and failure modes, in the words that pages use."""

from collections.abc import Collection
from typing import Any

from django.http import HttpRequest
from django.utils.text import slugify
from django.utils.translation import gettext

from apps.engine.examples import EXAMPLES
from apps.engine.language import shown, with_local_separators
from apps.engine.methods import METHODS, available_methods
from apps.engine.methods.base import Options
from apps.engine.study.titles import Titles
from apps.projects.models import Project
from apps.rankings.models import Run
from apps.rankings.shown import current_listing

DEFAULT_METHOD = "fwgm"


def opening_method(project: Project) -> str:
    """An example opens on its paper's method."""
    return EXAMPLES[project.example].method if project.example in EXAMPLES else DEFAULT_METHOD


def project_method(project: Project) -> str:
    """The one by which every page ranks. Until it is chosen: the opening one, unless only others have been run."""
    fitting = [method.key for method in available_methods(project.scale)]
    if project.method in fitting:
        return project.method
    opening = opening_method(project) if opening_method(project) in fitting else DEFAULT_METHOD
    run = project.runs.of_record().filter(method__in=fitting).values_list("method", flat=True)
    return opening if run.filter(method=opening).exists() else run.first() or opening


def chosen_method(request: HttpRequest, project: Project, fitting: Collection[str], run: Collection[str] = ()) -> str:
    """`?method=`, or else the project's. Where neither fits, as in an old revision, one that has been `run`."""
    wanted = (request.GET.get("method", ""), project_method(project), *run, *fitting)
    return next(key for key in wanted if key in fitting)


def method_name(key: str) -> str:
    """Any other label, such as that of a run in a comparison, stands for itself."""
    return shown(METHODS[key].name) if key in METHODS else key


def options_in_words(run: Run) -> str:
    return labelled_options(run.method, run.options)


def labelled_options(key: str, options: Options) -> str:
    declared = METHODS[key].options if key in METHODS else ()
    given = [(option.label, options[option.name]) for option in declared if option.name in options]
    return " · ".join(f"{shown(label)}: {_option_value(value)}" for label, value in given)


def _option_value(value: Any) -> str:
    return gettext(value) if isinstance(value, str) else with_local_separators(str(value))


def current_titles(project: Project) -> Titles:
    return current_listing(project).titles


def file_name(project: Project, *parts: str) -> str:
    return slugify(" ".join([project.title[:30], *parts]), allow_unicode=True)


def run_file_name(project: Project, run: Run, *parts: str) -> str:
    return file_name(project, *parts, *(["votes"] if run.basis == Run.Basis.VOTES else []))
