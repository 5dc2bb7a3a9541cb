import pytest
from django.db import IntegrityError

from apps.accounts.models import User
from apps.actions.models import Action
from apps.actions.study import full_study_document
from apps.analysis.models import FailureMode
from apps.engine.errors import InputError
from apps.engine.study import parse_study
from apps.exchange.study_import import import_study, store_study
from apps.projects.models import Project
from apps.ratings.models import Rating
from tests.helpers import small_study

ACTION = {"kind": "detection", "due": "2031-01-31", "status": "done", "evidence": "Report 7"}
FULL = small_study(
    description="All of it",
    kind="design",
    anonymous=False,
    scale="1-5",
    factor_weights={"S": 3, "O": 2, "D": 1},
    members=[
        {"id": "a", "name": "Member A", "weight": 2, "group": "Quality", "importance": {"S": "VH"}},
        {"id": "F1", "name": "Member B", "weight": 1, "comparisons": [["S", "O", "3"]]},
    ],
    failure_modes=[
        {"id": "B/1", "name": "软管开裂", "cause": "=1+1", "ratings": {"a": {"S": "5"}, "F1": {"O": "2", "D": "1"}}},
        {
            "id": "A",
            "name": "نشت",
            "agreed": {"S": "4"},
            "rationale": {"S": "As last year"},
            "actions": [{"title": "Test", "owner": owner, **ACTION} for owner in ("Member A", "Supplier")],
            "after": {"D": "1"},
        },
    ],
)


@pytest.fixture
def user(db):
    return User.objects.create(username="facilitator")


def test_a_study_comes_back_as_it_went_in(user):
    assert full_study_document(import_study(user, FULL).project) == FULL


def test_an_owner_on_the_team_is_linked_to_their_seat(user):
    import_study(user, FULL)
    assert [(action.owner and action.owner.key, action.outside_owner) for action in Action.objects.all()] == [
        ("a", ""),
        (None, "Supplier"),
    ]


def test_ratings_arrive_revealed_and_a_bare_worksheet_opens_a_blind_round(user):
    rated, bare = (import_study(user, document).project.rounds.get() for document in (FULL, small_study()))
    assert (rated.is_open, bare.is_open, bare.blind) == (False, True, True)


def test_a_fault_in_the_last_row_is_named_and_saves_nothing(user):
    rows = [*FULL["failure_modes"], {"id": "Z", "name": "Last", "ratings": {"a": {"S": "6"}}}]
    with pytest.raises(InputError, match=r"failure_modes\[2\]\.ratings\.a\.S"):
        import_study(user, FULL | {"failure_modes": rows})
    assert not Project.objects.exists()


def test_a_database_fault_at_the_last_step_saves_nothing(user):
    study = parse_study(FULL)
    study.failure_modes[-1].after["O"] = None
    with pytest.raises(IntegrityError):
        store_study(user, study, "Imported")
    assert not any(model.objects.exists() for model in (Project, FailureMode, Rating, Action))
