import gc
import json
import socket
from types import SimpleNamespace

import pytest

from apps.spreadsheets.formats import isolation, xlsx
from apps.spreadsheets.formats.child import excel
from apps.webhooks import addresses, sending
from fmea_site.cli import NEW_OBJECTS_BETWEEN_COLLECTIONS
from tests.helpers import make_cast, small_study
from tests.processes import Site

gc.set_threshold(NEW_OBJECTS_BETWEEN_COLLECTIONS)


@pytest.fixture(scope="session", autouse=True)
def webhooks_kept_on_this_machine():
    """Whatever a test or the fuzzer registers, no name is looked up, and only 127.0.0.1 is connected to."""
    connect = sending._connect

    def find_nothing(*arguments, **options):
        raise socket.gaierror("Tests look up no name.")

    def connect_on_loopback(found, port):
        assert [str(address) for address in found] == ["127.0.0.1"], "Tests connect to no other host."
        return connect(found, port)

    addresses.socket = SimpleNamespace(**vars(socket) | {"getaddrinfo": find_nothing})
    sending._connect = connect_on_loopback


@pytest.fixture
def cast(db):
    """A facilitator, a rater, an observer, a guest and an outsider, around three failure modes in a blind round."""
    return make_cast(small_study())


@pytest.fixture(scope="session")
def empty_tables(tmp_path_factory):
    """A migrated SQLite file, for a site whose first start is not what is tested."""
    site = Site(tmp_path_factory.mktemp("migrated"))
    site.output_of("migrate")
    return site.settings["RISKROOM_DATA_DIR"] / "riskroom.sqlite3"


@pytest.fixture
def workbooks_read_in_this_process(monkeypatch):
    """For tests of what is written, where starting the reader's child process would be most of the time."""

    def read(_parser, data, **options):
        sheets = json.dumps([vars(sheet) for sheet in excel.read(data, **options)], default=list)
        return [isolation._checked_sheet(sheet) for sheet in json.loads(sheets)]

    monkeypatch.setattr(xlsx, "read_in_child", read)
