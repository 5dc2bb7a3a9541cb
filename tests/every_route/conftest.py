import json

import pytest

from apps.exchange.pdf import download
from apps.rankings.charts import renderer

DRAW = renderer.to_svg
DRAWN = {}


@pytest.fixture(autouse=True)
def each_chart_drawn_once(monkeypatch):
    """The walks ask for the same charts again and again. A drawing depends on its specification alone."""

    def draw(spec, config):
        key = json.dumps([spec, config])
        if key not in DRAWN:
            DRAWN[key] = DRAW(spec, config)
        return DRAWN[key]

    monkeypatch.setattr(renderer, "to_svg", draw)


@pytest.fixture(autouse=True)
def pdfs_left_as_their_source(monkeypatch):
    """A PDF depends on its page and charts alone, and those can be searched for a leak."""
    monkeypatch.setattr(download, "_typeset_in_child", lambda page, charts: "".join([page, *charts.values()]))
