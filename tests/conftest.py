import pytest

from tests.helpers import make_cast, small_study


@pytest.fixture
def cast(db):
    """A facilitator, a rater, an observer, a guest and an outsider, around three failure modes in a blind round."""
    return make_cast(small_study())
