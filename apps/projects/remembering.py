"""Doing again only that part of a project's work whose inputs have changed.

Nothing here is ever invalidated, and no writer needs to know of it. The inputs are read anew each time, and a result is
used again only if they equal those that it was made from. Results are shared between requests, so never change one.
"""

from collections.abc import Callable, Hashable, Iterable, Mapping
from functools import lru_cache
from itertools import chain
from typing import Any, TypeVar
from uuid import UUID

import orjson
from django.db.models import QuerySet

from apps.projects.models import Project

PROJECTS_REMEMBERED = 8
MOST_KEPT = 1.1
NOT_YET: Any = object()

Key = TypeVar("Key")
Input = TypeVar("Input")
Result = TypeVar("Result")


@lru_cache(maxsize=PROJECTS_REMEMBERED)
def memory_of(project_id: UUID) -> dict[Hashable, Any]:
    """An entry is replaced whole or only added to, so threads need no lock."""
    return {}


def remake(
    project: Project,
    make: Callable[..., Iterable[Result]],
    inputs: Mapping[Key, Input],
    *premises: Hashable,
) -> dict[Key, Result]:
    """A result for each input. `make(inputs, *premises)` gets a list of the new ones, and gives a result for each.

    A result must depend on nothing but its own input and the premises.
    """
    return redo(project, make, inputs, premises, lambda keys: make([inputs[key] for key in keys], *premises))


def redo(
    project: Project,
    name: Hashable,
    inputs: Mapping[Key, Any],
    premises: Any,
    make: Callable[[list[Key]], Iterable[Result]],
) -> dict[Key, Result]:
    """The same, where `make` gets the keys and finds what it needs by itself. All of that must be in the inputs."""
    memory = memory_of(project.pk)
    earlier_premises, earlier_inputs, results = memory.get(name, (None, {}, {}))
    if earlier_premises != premises:
        earlier_inputs, results = {}, {}
    new = [key for key, given in inputs.items() if key not in earlier_inputs or earlier_inputs[key] != given]
    if new:
        results = results | dict(zip(new, make(new), strict=True))
    results = {key: results[key] for key in inputs}
    memory[name] = (premises, inputs, results)
    return results


def reread(project: Project, listed: QuerySet[Any, Any], make: Callable[..., Result]) -> list[Result]:
    """`make(*row)` for each row of a `values_list`. Turning JSON and dates into objects is most of what a row costs."""
    memory = memory_of(project.pk)
    compiler = listed.query.get_compiler(listed.db)
    stored = list(chain.from_iterable(compiler.execute_sql()))
    results = memory.get(make, {})
    made = [results.get(row, NOT_YET) for row in stored]
    places = [place for place, result in enumerate(made) if result is NOT_YET]
    for place, values in zip(places, compiler.results_iter([[stored[place] for place in places]]), strict=True):
        made[place] = results[stored[place]] = make(*values)
    # The rows that are gone are forgotten now and then.
    memory[make] = dict(zip(stored, made, strict=True)) if len(results) > len(stored) * MOST_KEPT else results
    return made


def written_to_keep(value: Any) -> orjson.Fragment:
    """JSON with sorted keys, to stand in a larger document. As orjson's own bytes, each would hold on to 4 kB."""
    return orjson.Fragment(orjson.dumps(value, option=orjson.OPT_SORT_KEYS).decode())
