import pytest

from tests.api.clients import Api
from tests.helpers import example, make_cast


@pytest.fixture
def api(cast):
    """The facilitator's client."""
    return Api(cast.facilitator)


@pytest.fixture
def lamp(db):
    """The facilitator's client on the car lamp study, which three members have rated."""
    return Api(make_cast(example("car-lamp")).facilitator)
