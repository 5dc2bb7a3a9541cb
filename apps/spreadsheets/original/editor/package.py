"""The zip package of a workbook. A part that nobody changes is written back byte for byte."""

import io
import posixpath
import zipfile
from typing import Any, NamedTuple

from lxml import etree

from apps.engine.errors import InputError
from apps.engine.recipes import phrase
from apps.spreadsheets.formats.archive import Archive
from apps.spreadsheets.formats.sheet import FILE, damaged
from apps.spreadsheets.limits import MEGABYTE

Element = Any  # lxml ships no types

CONTENT_TYPES = "[Content_Types].xml"
# A tree takes about ten times the memory of its text.
MAX_PARSED_BYTES = 50 * MEGABYTE


class Link(NamedTuple):
    id: str
    kind: str  # the last word of the relationship's type, such as "worksheet"
    part: str


def local_name(element: Element) -> str:
    return element.tag.rpartition("}")[2]


def new_element(relative: Element, name: str, **attributes: str) -> Element:
    """In the namespace of its relative, and so with the prefix that the file has chosen."""
    namespace = relative.tag.removesuffix(local_name(relative))
    return relative.makeelement(namespace + name, attributes)


def add_child(parent: Element, name: str, **attributes: str) -> Element:
    child = new_element(parent, name, **attributes)
    parent.append(child)
    return child


class Package:
    def __init__(self, data: bytes) -> None:
        self.original = data
        self._archive = Archive(data)
        self._entries = zipfile.ZipFile(io.BytesIO(data)).infolist()
        self._trees: dict[str, Element] = {}
        self._parsed_bytes = 0
        self._edited: set[str] = set()
        self._replaced: dict[str, bytes] = {}
        self._removed: set[str] = set()

    def __contains__(self, part: str) -> bool:
        return part in self._archive and _key(part) not in self._removed

    def parts_in(self, folder: str) -> list[str]:
        keys = (_key(entry.filename) for entry in self._entries)
        return [key for key in keys if posixpath.dirname(key) == folder.lower() and key.endswith(".xml")]

    def read(self, part: str) -> bytes:
        key = _key(part)
        if key in self._edited:
            tree = self._trees[key].getroottree()
            return etree.tostring(tree, xml_declaration=True, encoding="UTF-8", standalone=True)
        return self._replaced.get(key) or self._archive.read(key)

    def root(self, part: str) -> Element:
        """Whoever changes the tree says so with `touch`."""
        key = _key(part)
        if key not in self._trees:
            self._trees[key] = self._parse(self.read(key))
        return self._trees[key]

    def touch(self, part: str) -> None:
        self._edited.add(_key(part))

    def replace(self, part: str, content: bytes) -> None:
        self._replaced[_key(part)] = content

    def links(self, part: str) -> list[Link]:
        if _links_part(part) not in self:
            return []
        links = []
        for element in self.root(_links_part(part)).iterfind("{*}Relationship"):
            path = posixpath.join("/", posixpath.dirname(part), element.get("Target", ""))
            target = posixpath.normpath(path).lstrip("/")
            if element.get("TargetMode") != "External" and target in self:
                links.append(Link(element.get("Id"), element.get("Type", "").rpartition("/")[2], target))
        return links

    def linked(self, part: str, *kinds: str) -> list[str]:
        return [link.part for link in self.links(part) if link.kind in kinds]

    def remove(self, owner: str, kind: str) -> None:
        """Takes out the owner's parts of one kind, and every mention of them."""
        for link in self.links(owner):
            if link.kind == kind:
                self._drop_entry(_links_part(owner), "Id", link.id)
                self._drop_entry(CONTENT_TYPES, "PartName", f"/{link.part}")
                self._removed.add(_key(link.part))

    def to_bytes(self) -> bytes:
        if not (self._edited or self._replaced or self._removed):
            return self.original
        output = io.BytesIO()
        with zipfile.ZipFile(output, "w") as archive:
            for entry in self._entries:
                if _key(entry.filename) not in self._removed:
                    copy = zipfile.ZipInfo(entry.filename, entry.date_time)
                    copy.external_attr = entry.external_attr
                    archive.writestr(copy, self.read(entry.filename), zipfile.ZIP_DEFLATED)
        return output.getvalue()

    def _drop_entry(self, part: str, attribute: str, value: str) -> None:
        root = self.root(part)
        for element in list(root):
            if element.get(attribute, "").lower() == value.lower():
                root.remove(element)
                self.touch(part)

    def _parse(self, xml: bytes) -> Element:
        self._parsed_bytes += len(xml)
        if self._parsed_bytes > MAX_PARSED_BYTES:
            limit = MAX_PARSED_BYTES // MEGABYTE
            raise InputError(
                FILE, phrase("Its sheets unpack to more than %(limit)s MB, which is too much to fill in.", limit=limit)
            )
        try:
            root = etree.fromstring(xml, etree.XMLParser(resolve_entities=False, no_network=True))
        except etree.XMLSyntaxError:
            raise damaged("workbook") from None
        if root.getroottree().docinfo.doctype:
            raise damaged("workbook")
        return root


def _key(part: str) -> str:
    return part.replace("\\", "/").lower()


def _links_part(part: str) -> str:
    folder, name = posixpath.split(part)
    return posixpath.join(folder, "_rels", f"{name}.rels")


def extension_of(data: bytes) -> str:
    """Excel refuses a file whose name does not fit its content."""
    archive = Archive(data)
    has_macros = CONTENT_TYPES in archive and b"sheet.macroEnabled.main" in archive.read(CONTENT_TYPES)
    return "xlsm" if has_macros else "xlsx"
