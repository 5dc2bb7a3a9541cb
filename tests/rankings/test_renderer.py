from concurrent.futures import ThreadPoolExecutor

import pytest

from apps.rankings.charts.renderer import NotDrawn, Renderer


def saying(text):
    return {"data": {"values": [{"text": text}]}, "mark": "text", "encoding": {"text": {"field": "text"}}}


@pytest.fixture(scope="module")
def renderer():
    renderer = Renderer()
    yield renderer
    renderer.close()


def test_each_of_several_threads_gets_its_own_chart(renderer):
    texts = [f"Ölverlust 王 {number}" for number in range(4)]
    with ThreadPoolExecutor(4) as pool:
        charts = list(pool.map(lambda text: renderer.to_svg(saying(text), {}), texts))
    assert all(text in chart for text, chart in zip(texts, charts, strict=True))


def test_drawing_goes_on_after_a_faulty_chart_and_after_its_process_was_killed(renderer):
    with pytest.raises(NotDrawn):
        renderer.to_svg({"mark": "no such mark"}, {})
    renderer.process.kill()
    assert "Leak" in renderer.to_svg(saying("Leak"), {})
