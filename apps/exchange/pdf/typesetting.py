"""From the report's HTML to a PDF, without Django. As a program, it reads JSON and writes the PDF."""

import os
import shutil
import sys
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any, cast

import orjson
import typst
from lxml import html

from apps.exchange.pdf import fonts, volumes
from apps.exchange.pdf.blocks import Block, Reader
from apps.exchange.pdf.text import plain_text, runs_of

LAYOUT = Path(__file__).with_name("report.typ")
# Typst frees the memory of a layout once ten compilations have not used it.
TURNS_TO_FORGET = 11


def typeset(page: str, charts: dict[str, str]) -> bytes:
    # Typst can read files under its root, so that holds nothing but the layout.
    with TemporaryDirectory() as folder:
        root = os.path.realpath(folder)
        shutil.copyfile(LAYOUT, Path(root, LAYOUT.name))
        codes = fonts.codes_of_missing(_compiler(root), "".join([page, *charts.values()]))
        drawable = {address: svg.translate(codes) for address, svg in charts.items()}
        document = read_document(page.translate(codes), drawable, has_codes=bool(codes))
        if volumes.is_long(document["parts"]):
            document["parts"] = _typeset_volumes(root, document)
        return _pdf(_compiler(root, document))


def _compiler(root: str, document: dict[str, Any] | None = None) -> typst.Compiler:
    # The document goes in as data, so no text of it is ever read as markup.
    inputs = {"document": orjson.dumps(document).decode()}
    return typst.Compiler(str(Path(root, LAYOUT.name)), root=root, font_paths=fonts.bundled(), sys_inputs=inputs)


def _pdf(compiler: typst.Compiler) -> bytes:
    return cast(bytes, compiler.compile(format="pdf", pdf_tags=False))


def _typeset_volumes(root: str, document: dict[str, Any]) -> list[Block]:
    """Returns parts made of finished pages, which lack only their stamp and their number."""
    finished: list[Block] = []
    for volume in (volume for part in document["parts"] for volume in volumes.volumes_of(part)):
        compiler = _compiler(root, document | {"parts": [volume], "is_volume": True})
        name = f"{len(finished)}.pdf"
        Path(root, name).write_bytes(_pdf(compiler))
        outline = orjson.loads(compiler.query("<outline>", field="value", one=True))
        finished.append({"landscape": volume["landscape"], "file": name, **outline})
        for _turn in range(TURNS_TO_FORGET):
            compiler.compile(b"", format="pdf")
    return finished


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
        "is_volume": False,
        "parts": Reader(charts).parts(report),
    }


if __name__ == "__main__":
    if hasattr(os, "nice"):
        # People who are rating come first.
        os.nice(5)
    sys.stdout.buffer.write(typeset(**orjson.loads(sys.stdin.buffer.read())))
