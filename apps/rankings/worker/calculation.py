"""What a run computes. No Django here, so that it can be done in a small process of its own."""

import logging
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

import orjson

from apps.engine.errors import InputError
from apps.engine.ranking import rank
from apps.engine.stability import trust
from apps.engine.study import Study, parse_study

logger = logging.getLogger(__name__)

# Is given the fraction done, and may raise `Stopped`.
Report = Callable[[float], None]


class Stopped(Exception):
    """The calculation was ended from outside."""


@dataclass(frozen=True)
class Job:
    document_json: str
    # Empty for a stability job, whose options name its methods.
    method: str
    options: dict[str, Any]
    basis: str = "decisions"


@dataclass(frozen=True)
class Outcome:
    result_json: str = ""
    error: str = ""


def calculate(job: Job, report: Report) -> Outcome:
    try:
        return Outcome(result_json=orjson.dumps(_result(job, report)).decode())
    except Stopped:
        raise
    except InputError as error:
        return Outcome(error=str(error))
    except Exception as error:
        logger.exception("A calculation failed")
        return Outcome(error=f"The calculation failed: {str(error) or type(error).__name__}")


def _result(job: Job, report: Report) -> Mapping[str, Any]:
    study, options = _study(job.document_json), job.options
    if job.method:
        return rank(study, job.method, options, basis=job.basis)
    settings = {name: options[name] for name in ("draws", "top", "seed")}
    # A run that release 1.0 queued names no resampling.
    resampling = options.get("resampling")
    return trust(study, options["methods"], **settings, progress=report, resampling=resampling, basis=job.basis)


@lru_cache(maxsize=1)
def _study(document_json: str) -> Study:
    """All the methods usually come one after another, on the same study."""
    return parse_study(orjson.loads(document_json))
