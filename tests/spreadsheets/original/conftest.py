import pytest


@pytest.fixture(autouse=True)
def quick_reading(workbooks_read_in_this_process):
    """Filling in reads a file several times."""
