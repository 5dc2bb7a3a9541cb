import threading
from datetime import timedelta

import pytest
from celery import current_app
from django.utils import timezone

from apps.rankings.models import Run
from apps.rankings.runs import start_run, start_stability
from apps.rankings.worker import dispatch
from tests.helpers import example, make_cast
from tests.processes import wait_until


@pytest.fixture
def runs(db):
    """A ranking and a stability run whose messages were never sent."""
    facilitator = make_cast(example("car-lamp")).facilitator
    return start_run(facilitator, "rpn"), start_stability(facilitator)


@pytest.fixture
def queued():
    """Counts the messages in each of the two queues, which start empty."""
    queues = [dispatch.queue_of(kind) for kind in Run.Kind]
    with current_app.connection_for_write() as broker:
        for queue in queues:
            broker.default_channel.queue_purge(queue)
        yield lambda: [broker.default_channel.queue_declare(queue).message_count for queue in queues]


def test_a_run_goes_to_the_queue_of_its_kind(runs, queued):
    dispatch.dispatch(runs[1].pk)

    wait_until(lambda: queued()[1] == 1, "the message is in the stability queue")


def test_lost_runs_are_sent_again_but_messages_do_not_pile_up(runs, queued):
    Run.objects.update(created_at=timezone.now() - timedelta(minutes=1))

    for _ in range(3):
        dispatch.send_lost_runs()

    assert queued() == [1, 1]


def test_dispatching_returns_while_the_broker_is_still_silent(runs, monkeypatch):
    answer, sent = threading.Event(), []
    monkeypatch.setattr(dispatch, "_send", lambda broker, messages: sent.append(answer.wait(30)))

    dispatch.dispatch(runs[0].pk)

    assert not sent
    answer.set()
    assert wait_until(lambda: sent, "the message is sent") == [True]
