import pytest

from tests.accounts.people import make_user


@pytest.fixture(autouse=True)
def database(db):
    """Every test here needs it: the sign-in limits live there too."""


@pytest.fixture
def member():
    return make_user("member")


@pytest.fixture
def administrator():
    return make_user("administrator", is_staff=True)
