import multiprocessing

import orjson
import pytest

from apps.rankings.worker.calculation import Job, Stopped, calculate
from apps.rankings.worker.calculator import Calculator, Crashed
from tests.helpers import example

STUDY = orjson.dumps(example("car-lamp")).decode()
RANKING = Job(STUDY, "dlowg", {})
LONG_JOB = Job(STUDY, "", {"methods": {"fwgm": {}, "dea": {}}, "draws": 2000, "top": None, "seed": 0})


def ignore(fraction):
    pass


def stop(process):
    raise Stopped


@pytest.fixture(scope="module")
def calculator():
    calculator = Calculator()
    yield calculator
    calculator.close()


@pytest.mark.parametrize(("interrupt", "end"), [(stop, Stopped), (multiprocessing.Process.kill, Crashed)])
def test_after_a_stop_or_a_crash_the_next_job_gets_its_own_result(calculator, interrupt, end):
    calculator.warm_up()
    process = calculator._process

    with pytest.raises(end):
        calculator.calculate(LONG_JOB, lambda fraction: fraction > 0 and interrupt(process))

    assert not process.is_alive()
    assert calculator.calculate(RANKING, ignore) == calculate(RANKING, ignore)
