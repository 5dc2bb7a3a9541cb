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


@pytest.fixture(scope="session")
def migrated_postgresql(postgresql, tmp_path_factory):
    """Makes a database that has its tables already, and gives its URL."""
    template = postgresql.new_database()
    Site(tmp_path_factory.mktemp("template"), DATABASE_URL=template).output_of("migrate")
    return lambda: postgresql.new_database(template=template.rpartition("/")[2])


@pytest.fixture
def fresh_site(tmp_path):
    """As after a fresh install: SQLite and the embedded worker, with nothing started."""
    with Site(tmp_path) as site:
        yield site


@pytest.fixture
def site(fresh_site, empty_tables):
    fresh_site.start_from(empty_tables)
    return fresh_site


@pytest.fixture(params=["sqlite", "postgresql"])
def site_on_either_database(request, site):
    if request.param == "postgresql":
        site.settings["DATABASE_URL"] = request.getfixturevalue("migrated_postgresql")()
    return site


@pytest.fixture(scope="module")
def company_site(tmp_path_factory, migrated_postgresql, redis):
    """On PostgreSQL and Redis, with nothing started."""
    settings = {"DATABASE_URL": migrated_postgresql(), "REDIS_URL": redis.url, "RISKROOM_RUN_LEASE": 3}
    with Site(tmp_path_factory.mktemp("company"), **settings) as site:
        yield site
