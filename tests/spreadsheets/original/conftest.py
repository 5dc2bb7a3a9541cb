import json

import pytest

from apps.spreadsheets.formats import isolation, xlsx
from apps.spreadsheets.formats.child import excel


@pytest.fixture(autouse=True)
def workbooks_read_in_this_process(monkeypatch):
    """Filling in reads a file several times, and starting the reader's child process would be most of the time."""

    def read(_parser, data, **options):
        sheets = json.dumps([vars(sheet) for sheet in excel.read(data, **options)], default=list)
        return [isolation._checked_sheet(sheet) for sheet in json.loads(sheets)]

    monkeypatch.setattr(xlsx, "read_in_child", read)
