import pytest

from tests.helpers import missing
from tests.processes import Site
from tests.system.services import NotInstalled, PostgreSQL, Redis


def installed(service):
    try:
        return service()
    except NotInstalled as error:
        missing(str(error))


@pytest.fixture(scope="session")
def postgresql():
    with installed(PostgreSQL) as server:
        yield server


@pytest.fixture(scope="module")
def redis():
    with installed(Redis) as server:
        yield server


@pytest.fixture
def site(tmp_path):
    """As after a fresh install: SQLite and the embedded worker, with nothing started."""
    with Site(tmp_path) as site:
        yield site


@pytest.fixture(params=["sqlite", "postgresql"])
def site_on_either_database(request, site):
    if request.param == "postgresql":
        site.settings["DATABASE_URL"] = request.getfixturevalue("postgresql").new_database()
    return site


@pytest.fixture(scope="module")
def company_site(tmp_path_factory, postgresql, redis):
    """On PostgreSQL and Redis, with nothing started."""
    settings = {"DATABASE_URL": postgresql.new_database(), "REDIS_URL": redis.url, "RISKROOM_RUN_LEASE": 3}
    with Site(tmp_path_factory.mktemp("company"), **settings) as site:
        yield site
