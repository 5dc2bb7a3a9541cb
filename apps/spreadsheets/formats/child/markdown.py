"""The tables of a Markdown file, be they written with bars or in HTML."""

import re
from collections.abc import Sequence
from html import escape

from markdown_it import MarkdownIt
from markdown_it.token import Token

from apps.spreadsheets.formats.bars import with_even_tables
from apps.spreadsheets.formats.child import web
from apps.spreadsheets.formats.sheet import Sheet

FORMATTING = re.compile(
    r"<(!--|/?(a|b|i|u|s|p|br|em|strong|span|div|font|sub|sup|ul|ol|li|code|mark|small|del|img|center)[\s/>])",
    re.IGNORECASE,
)


def read(data: bytes) -> list[Sheet]:
    parser = MarkdownIt("commonmark").enable("table")
    parser.add_render_rule("html_inline", _inline_tag)
    return web.read(parser.render(with_even_tables(data.decode())).encode())


def _inline_tag(renderer: object, tokens: Sequence[Token], index: int, *context: object) -> str:
    """Whoever writes "<part number>" in a cell means it as text."""
    tag = tokens[index].content
    return tag if FORMATTING.match(tag) else escape(tag)
