import json
from uuid import uuid4

import pytest

from apps.engine.methods import METHODS
from apps.projects.models import Project
from apps.ratings.ballots import save_choices, save_priorities
from apps.ratings.choices import Choice
from tests.api.clients import Api
from tests.api.scene import OPERATIONS, make_scene
from tests.helpers import finish_runs, rate

pytestmark = pytest.mark.django_db


def everything_readable(api, scene):
    names = [name for name, method in OPERATIONS if method == "GET"]
    paths = [*map(scene.path, names), "export/?format=csv", *(f"rankings/{method}/" for method in METHODS)]
    return {path: api.call("GET", path).content for path in paths}


@pytest.mark.parametrize("role", ["facilitator", "observer"])
def test_no_answer_changes_when_another_member_changes_their_blind_ratings(role):
    scene = make_scene()
    api, rater = Api(getattr(scene.cast, role)), scene.cast.rater
    before = everything_readable(api, scene)
    rate(rater, {"FM1": (1, 2, 3)})
    save_choices(rater, 2, [Choice("FM2", "S", "4", reason="A private reason")])
    save_priorities(rater, 2, importance={"S": "VH", "O": "L", "D": "L"}, comparisons=[["S", "O", "7"]])
    # Nothing may rest on a cache that was filled before the change.
    Project.objects.update(version=uuid4())
    assert everything_readable(api, scene) == before


def test_a_run_or_a_revision_made_during_a_blind_round_holds_none_of_it():
    scene = make_scene()
    api = Api(scene.cast.facilitator)
    before = api.get("rankings/rpn/")["ranking"]
    api.post("runs/", {"method": "rpn"}, 202)
    finish_runs()
    assert api.get("rankings/rpn/")["ranking"] == before
    assert list(api.get(scene.path("revision_study"))["failure_modes"][0]["ratings"]) == ["m1", "m2", "m3"]

    api.post("rounds/2/reveal/", status=200)
    finish_runs()
    assert api.get("rankings/rpn/")["ranking"] != before


def test_a_guests_secret_never_appears_and_links_reach_only_a_facilitator():
    scene = make_scene()
    link = scene.cast.project.invitations.first().secret.encode()
    for member in (scene.cast.facilitator, scene.cast.rater):
        seen = b"".join(everything_readable(Api(member), scene).values())
        assert scene.cast.guest.guest_secret.encode() not in seen
        assert (link in seen) == member.is_facilitator


def test_in_an_anonymous_project_no_name_weight_or_group_stands_beside_a_voice():
    scene = make_scene(anonymous=True)
    api = Api(scene.cast.rater)
    answers = [api.get("ratings/"), api.get("stability/")]
    for run in api.results("runs/?kind=ranking"):
        answers += [api.get(f"rankings/{run['method']}/"), api.get(f"/runs/{run['id']}/")]
        answers.append(api.get(f"/runs/{run['id']}/explanations/FM1/"))
    text = json.dumps(answers)
    assert "Voice 1" in text
    telltales = ("Member 1", '"m1"', '"weight"', '"group"', '"expert_weights": {', '"share"')
    assert not [telltale for telltale in telltales if telltale in text]
    for path in ("study/", "export/", "export/?format=xlsx", scene.path("revision_study")):
        assert api.refusal("GET", path) == (403, "")
    assert api.results("ratings/?member=m1") == []
