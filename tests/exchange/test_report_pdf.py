import io
import re
import threading
import unicodedata

import pytest
from django.test import Client
from pypdf import PdfReader

from apps.exchange.pdf import download, volumes
from apps.exchange.pdf.charts import chart_block
from apps.exchange.pdf.text import text_of
from apps.exchange.pdf.typesetting import read_document, typeset
from apps.worksheet.editing import Edit, edit_cells
from tests.api.clients import Api
from tests.helpers import client_of, example, make_cast

CHINESE, PERSIAN = "密封圈老化", "نشتی"
MARKUP = '#panic("x") *b* $a$ <img src="/x">'


def paper(report, language="en", direction="ltr"):
    return f"""<html lang="{language}" dir="{direction}"><title>Pump</title><p id="short-title">Pump</p>
        <p id="page-number">%(page)s/%(pages)s</p><p id="codes-note">Codes stand in.</p>
        <article class="report">{report}</article></html>"""


def pages_of(pdf):
    return PdfReader(io.BytesIO(pdf)).pages


def texts_of(pdf):
    return [unicodedata.normalize("NFKC", page.extract_text()) for page in pages_of(pdf)]


def squeezed(text):
    return "".join(letter for letter in text if not letter.isspace() and unicodedata.category(letter) != "Cf")


@pytest.fixture
def sources(monkeypatch):
    """What would have been typeset."""
    given = []
    monkeypatch.setattr(download, "_typeset_in_child", lambda *source: given.append(source) or b"%PDF")
    return given


def test_the_api_gives_the_report_with_its_chart_in_any_script(db):
    cast = make_cast(example("car-lamp"))
    names = {"FM1": CHINESE, "FM2": PERSIAN, "FM3": MARKUP}
    keys = cast.project.failure_modes.values_list("key", flat=True)
    edit_cells(cast.facilitator, [Edit(key, "name", name) for key, name in zip(keys, names.values(), strict=False)])
    secret = Api(cast.observer).secret
    response = Client().get(
        f"/api/v1/projects/{cast.project.pk}/export/?format=pdf&method=rpn", HTTP_AUTHORIZATION=f"Bearer {secret}"
    )
    assert response["Content-Type"] == "application/pdf"
    pages, texts = pages_of(response.content), texts_of(response.content)
    assert [page.mediabox.width > page.mediabox.height for page in (pages[0], pages[-1])] == [False, True]
    for number, text in enumerate(texts, start=1):
        assert f"Page {number} of {len(texts)}" in text
    whole = squeezed("".join(texts))
    assert CHINESE in whole
    assert squeezed(MARKUP) in whole
    assert "Cumulative" in whole  # only the chart says so
    assert "[U+" not in whole
    assert "Download" not in whole
    fonts = {font.get_object()["/BaseFont"] for page in pages for font in page["/Resources"]["/Font"].values()}
    assert all("Noto" in name for name in fonts)
    assert any("Arabic" in name for name in fonts)


def test_the_pdf_is_never_abridged(db, sources, monkeypatch):
    monkeypatch.setattr("apps.exchange.views.report.ABRIDGED_ROWS", 1)
    cast = make_cast(example("car-lamp"))
    client = client_of(cast.guest)
    assert "abridged" in client.get(cast.url("exchange:report")).text
    assert client.get(cast.url("exchange:report_pdf")).content == b"%PDF"
    assert "abridged" not in sources[0][0]


def test_a_change_while_the_charts_are_drawn_starts_the_report_again(db, sources, monkeypatch):
    cast = make_cast(example("car-lamp"))
    edits = [Edit(cast.project.failure_modes.first().key, "name", "Renamed meanwhile")]

    def chart(request, address):
        if edits:
            edit_cells(cast.facilitator, [edits.pop()])
        return "<svg/>"

    monkeypatch.setattr(download, "_chart", chart)
    client_of(cast.guest).get(cast.url("exchange:report_pdf"))
    assert "Renamed meanwhile" in sources[0][0]


def test_a_pdf_too_many_is_refused_rather_than_keeping_a_thread(cast, sources, monkeypatch):
    monkeypatch.setattr(download, "_places", threading.BoundedSemaphore(0))
    response = client_of(cast.guest).get(cast.url("exchange:report_pdf"))
    assert "Try again in a moment" in response.text
    assert sources == []


def test_a_character_without_a_font_is_printed_as_its_code():
    (text,) = texts_of(typeset(paper("<p>a\U00013000b ⌀5 ⌖ 王</p>"), {}))
    assert "a[U+13000]b ⌀5 ⌖ 王" in text
    assert "Codes stand in." in text


def test_a_row_longer_than_a_page_is_whole_under_repeated_headings_and_the_stamp():
    words = [f"w{number}x" for number in range(1500)]
    table = f"<table><thead><tr><th>Heading</th></tr></thead><tbody><tr><td>{' '.join(words)}</td></tr></tbody></table>"
    report = f'<p data-stamp>P-7 Draft</p><section class="landscape">{table * 3}</section>'
    texts = texts_of(typeset(paper(report), {}))
    assert len(texts) > 2
    assert all("P-7 Draft" in text for text in texts)
    assert all("Heading" in text for text in texts[1:])
    assert [word for text in texts for word in text.split() if word.startswith("w")] == words * 3


def test_every_page_of_causes_names_their_failure_mode():
    causes = "</tr><tr>".join(f"<td>c{number}x</td>" for number in range(90))
    table = f'<table><tbody><tr><th rowspan="90">Seal leaks</th>{causes}</tr></tbody></table>'
    texts = texts_of(typeset(paper(f'<section class="landscape">{table}</section>'), {}))
    assert len(texts) > 2
    assert all("Seal leaks" in text for text in texts)
    assert sum(text.count("x") for text in texts) == 90


def test_a_long_report_is_bound_from_volumes_with_nothing_lost(monkeypatch):
    monkeypatch.setattr(volumes, "ROWS_IN_A_VOLUME", 4)
    monkeypatch.setattr(volumes, "FEWEST_VOLUMES", 1)
    pairs = "".join(f'<tr><th rowspan="2">m{n}</th><td>c{n}a</td></tr><tr><td>c{n}b</td></tr>' for n in range(5))
    table = f'<table><tbody><tr><th scope="rowgroup" colspan="2">Step</th></tr>{pairs}</tbody></table>'
    pdf = typeset(paper(f'<p data-stamp>Draft</p><section class="landscape"><h3>Rows</h3>{table}</section>'), {})
    texts = texts_of(pdf)
    assert [f"{number}/4" in text and "Draft" in text for number, text in enumerate(texts, start=1)] == [True] * 4
    assert all("Step" in text for text in texts[1:])
    assert re.findall(r"c\d[ab]", "".join(texts)) == [f"c{n}{end}" for n in range(5) for end in "ab"]
    assert [mark.title for mark in PdfReader(io.BytesIO(pdf)).outline] == ["1. Rows"]


def test_before_and_after_keep_their_order_from_right_to_left():
    page = paper('<table><tr><td class="num">7 → <strong>3</strong></td></tr></table>', "fa", "rtl")
    (text,) = texts_of(typeset(page, {}))
    assert "7→3" in squeezed(text)


def test_an_unknown_element_keeps_its_text_and_users_text_its_direction_and_lines():
    report = '<aside>One <u>two</u> <a class="screen-only">no</a></aside><p>due  to\n <bdi>a\nب</bdi></p>'
    document = read_document(paper(report, "fa", "rtl"), {})
    assert (document["language"], document["rtl"]) == ("fa", True)
    texts = [text_of(block["runs"]) for block in document["parts"][0]["blocks"]]
    assert texts == ["One", "two", "due to \u2068a\u2069\n\u2068ب\u2069"]


def test_a_chart_s_labels_are_lifted_to_where_they_stood():
    svg = """<svg xmlns="http://www.w3.org/2000/svg" width="100" height="50"><g transform="translate(10,20)">
        <text transform="translate(1,2) rotate(90) translate(0,3)"><tspan>a</tspan><tspan dy="14">b</tspan></text>
        <text opacity="0">hidden</text></g></svg>"""
    chart = chart_block(svg, 50)
    assert [(label["text"], round(label["x"]), round(label["y"])) for label in chart["labels"]] == [
        ("a", 8, 22),
        ("b", -6, 22),
    ]
    assert "text" not in chart["svg"]
    assert chart["scale"] == 0.5
