import json

import pytest
import vl_convert

DRAW = vl_convert.vegalite_to_svg
DRAWN = {}


@pytest.fixture(autouse=True)
def each_chart_drawn_once(monkeypatch):
    """The walks ask for the same charts again and again. A drawing depends on its specification alone."""

    def draw(spec, **options):
        key = json.dumps(spec)
        if key not in DRAWN:
            DRAWN[key] = DRAW(spec, **options)
        return DRAWN[key]

    monkeypatch.setattr(vl_convert, "vegalite_to_svg", draw)
