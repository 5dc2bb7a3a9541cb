import pytest
from django.urls import reverse

from apps.accounts.models import User
from apps.engine.methods import get_method
from apps.engine.study import parse_study
from apps.projects.models import Project
from apps.ratings.study import current_study
from tests.helpers import client_of, small_study


def create(**fields):
    client_of(User.objects.create(username="facilitator")).post(
        reverse("workspace:new_project"), {"title": "New", **fields}
    )
    return Project.objects.get()


@pytest.mark.parametrize("kind", ["design", "process", "healthcare", "software"])
def test_a_new_project_gets_the_scale_of_its_kind_which_serves_action_priority(db, kind):
    study = current_study(create(kind=kind))
    assert (study.kind, study.scale.name) == (kind, kind)
    assert not get_method("ap").unavailable(study.scale)
    assert parse_study(small_study(kind=kind)).scale.name == "1-10"


@pytest.mark.parametrize(
    ("fields", "scale"), [({"kind": "other"}, "1-10"), ({"kind": "design", "scale": "1-5"}, "1-5")]
)
def test_another_kind_keeps_the_general_scale_and_a_chosen_scale_wins(db, fields, scale):
    assert create(**fields).scale.name == scale
