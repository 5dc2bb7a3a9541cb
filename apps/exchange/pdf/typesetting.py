"""From the report's HTML to a PDF, without Django. As a program, it reads JSON and writes the PDF."""

import os
import sys
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import orjson
import typst
from lxml import html

from apps.exchange.pdf import fonts
from apps.exchange.pdf.blocks import Reader
from apps.exchange.pdf.text import plain_text, runs_of

LAYOUT = Path(__file__).with_name("report.typ")


def typeset(page: str, charts: dict[str, str]) -> bytes:
    # Typst can read files under its root, so that is an empty folder.
    with TemporaryDirectory() as root:
        compiler = typst.Compiler(root=root, font_paths=fonts.bundled())
        codes = fonts.codes_of_missing(compiler, "".join([page, *charts.values()]))
        drawable = {address: svg.translate(codes) for address, svg in charts.items()}
        document = read_document(page.translate(codes), drawable, has_codes=bool(codes))
        # The document goes in as data, so no text of it is ever read as markup.
        inputs = {"document": orjson.dumps(document).decode()}
        return compiler.compile(LAYOUT.read_bytes(), format="pdf", sys_inputs=inputs, pdf_tags=False) or b""


def read_document(page: str, charts: dict[str, str], has_codes: bool = False) -> dict[str, Any]:
    """What `report.typ` lays out."""
    root = html.document_fromstring(page, parser=html.HTMLParser(huge_tree=True))
    (report,) = root.find_class("report")
    stamps = [runs_of(stamp) for stamp in report.xpath(".//*[@data-stamp]")]
    return {
        "language": root.get("lang", "en").partition("-")[0],
        "rtl": root.get("dir") == "rtl",
        "fonts": fonts.FAMILIES,
        "title": plain_text(root.find(".//title")),
        "short_title": plain_text(root.get_element_by_id("short-title")),
        "stamp": stamps[0] if stamps else [],
        "page_number": plain_text(root.get_element_by_id("page-number")),
        "codes_note": plain_text(root.get_element_by_id("codes-note")) if has_codes else "",
        "parts": Reader(charts).parts(report),
    }


if __name__ == "__main__":
    if hasattr(os, "nice"):
        # People who are rating come first.
        os.nice(5)
    sys.stdout.buffer.write(typeset(**orjson.loads(sys.stdin.buffer.read())))
