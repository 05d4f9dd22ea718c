"""The parts of a workbook that its sheets share. Names are matched without namespaces, so Strict files are read too."""

import io
import posixpath
import zipfile
from collections.abc import Iterator, Mapping
from contextlib import suppress
from functools import cache, cached_property
from typing import NamedTuple
from xml.etree import ElementTree
from xml.etree.ElementTree import Element
from xml.parsers import expat

from fjsp.formats import limits
from fjsp.formats.grid.xlsx.number_formats import BUILT_IN, EPOCH_1900, EPOCH_1904, NumberFormat
from fjsp.formats.source import Source
from fjsp.formats.text.cells import from_workbook

XML_TRUE = ("1", "true")
_CHUNK_BYTES = 2**16  # of XML that are parsed at a time
_ELEMENT_BYTES = 32 * limits.MIB  # the most that one row or string may have


class SheetPart(NamedTuple):
    """Where a sheet is in the archive."""

    path: str
    is_visible: bool


class _Link(NamedTuple):
    """A reference from one part of the archive to another."""

    kind: str  # such as "worksheet" or "styles"
    path: str


class Archive:
    """An .xlsx file: a zip archive of XML parts."""

    def __init__(self, source: Source) -> None:
        self._source = source
        self._zip = zipfile.ZipFile(io.BytesIO(source.data))
        # zipfile never unpacks more than an entry declares, so the declared sizes can be trusted.
        if sum(part.file_size for part in self._zip.infolist()) > limits.UNPACKED_BYTES:
            raise source.error(limits.too_many("MiB when unpacked", limits.UNPACKED_BYTES // limits.MIB))
        self._entries = {name.lower().replace("\\", "/"): name for name in self._zip.namelist()}  # by path
        book = _path_of_kind(self._links_from(""), "officeDocument")
        if not book or not book.startswith("xl/") or not book.endswith(".xml"):
            raise source.error("is a zip archive, but not an .xlsx workbook", advice="save it as .xlsx or CSV")
        self._links = self._links_from(book)
        self.sheets: dict[str, SheetPart] = {}
        self.epoch = EPOCH_1900
        self.awaits_calculation = False  # its writer asks a spreadsheet to calculate all formulas
        for tag, element in self.elements(book):
            if tag == "sheets":
                self.sheets = self._worksheets(element)
            elif tag == "workbookPr" and element.get("date1904") in XML_TRUE:
                self.epoch = EPOCH_1904
            elif tag == "calcPr":
                self.awaits_calculation = element.get("fullCalcOnLoad") in XML_TRUE

    @cached_property
    def strings(self) -> list[str]:
        """The texts that cells refer to by number."""
        path = _path_of_kind(self._links, "sharedStrings")
        return [text_of(element) for tag, element in self.elements(path) if tag == "si"]

    @cached_property
    def formats(self) -> dict[str, NumberFormat]:
        """The number formats, by the number of a cell's style."""
        codes = dict(BUILT_IN)
        format_numbers = [0]  # of each style
        for tag, element in self.elements(_path_of_kind(self._links, "styles")):
            if tag == "numFmts":
                codes |= {int(custom.attrib["numFmtId"]): custom.get("formatCode", "") for custom in element}
            elif tag == "cellXfs" and len(element):
                format_numbers = [int(style.get("numFmtId", 0)) for style in element]
        formats = {number: NumberFormat(codes.get(number, "General"), self.epoch) for number in set(format_numbers)}
        return {str(style): formats[number] for style, number in enumerate(format_numbers)}

    def elements(self, path: str | None, depth: int = 1) -> Iterator[tuple[str, Element]]:
        """The elements at one depth below a part's root, with their names. Each is let go once it is handed out."""
        if path is None:
            return
        self._refuse_entities(path)
        # The tree grows under an element of our own, and is pruned after each chunk. That is twice as fast as
        # iterparse, which would make an event of every cell and value.
        builder = ElementTree.TreeBuilder()
        holder = builder.start("holder", {})
        parser = ElementTree.XMLParser(target=builder)
        bytes_held = 0  # since an element was last handed out
        is_at_end = False
        with self._zip.open(self._entries[path]) as part:
            while not is_at_end:
                chunk = part.read(_CHUNK_BYTES)
                is_at_end = not chunk
                parser.feed(chunk)
                if is_at_end:
                    parser.close()
                bytes_held += len(chunk)
                for parent in holder.findall("/".join("*" * depth)):
                    complete = parent[:] if is_at_end else parent[:-1]  # the last may still be open
                    del parent[: len(complete)]
                    if complete:
                        bytes_held = 0
                    yield from ((local_name(element.tag), element) for element in complete)
                if bytes_held > _ELEMENT_BYTES:
                    raise self._source.error(limits.too_many("MiB in one row", _ELEMENT_BYTES // limits.MIB))

    def _worksheets(self, sheets: Element) -> dict[str, SheetPart]:
        """The sheets that hold cells, and not just a chart."""
        parts = {}
        for sheet in sheets:
            link_id = next(value for attribute, value in sheet.items() if attribute.endswith("}id"))
            link = self._links[link_id]
            if link.kind == "worksheet":
                parts[sheet.attrib["name"]] = SheetPart(link.path, sheet.get("state", "visible") == "visible")
        return parts

    def _refuse_entities(self, path: str) -> None:
        """No spreadsheet writes a DOCTYPE, and its entities could swell a small file without bound."""

        def refuse(*_: object) -> None:
            raise ValueError(f"{path} has a DOCTYPE")

        def stop(*_: object) -> None:
            raise StopIteration

        parser = expat.ParserCreate()
        parser.StartDoctypeDeclHandler = refuse
        parser.StartElementHandler = stop  # a DOCTYPE can only come before the first element
        with self._zip.open(self._entries[path]) as part, suppress(StopIteration):
            parser.ParseFile(part)

    def _links_from(self, path: str) -> dict[str, _Link]:
        """The parts that one part refers to, by the ids of the references."""
        folder, name = posixpath.split(path)
        links_path = posixpath.join(folder, "_rels", f"{name}.rels")
        if links_path not in self._entries:
            return {}
        links = {}
        for tag, element in self.elements(links_path):
            if tag == "Relationship":
                link_id = element.attrib["Id"]
                kind = posixpath.basename(element.attrib["Type"])
                target = posixpath.normpath(posixpath.join(folder, element.attrib["Target"]))
                links[link_id] = _Link(kind, target.lstrip("/").lower())
        return links


def _path_of_kind(links: Mapping[str, _Link], kind: str) -> str | None:
    return next((link.path for link in links.values() if link.kind == kind), None)


@cache
def local_name(tag: str) -> str:
    """A tag without its namespace."""
    _, _, name = tag.rpartition("}")
    return name


def text_of(string: Element) -> str:
    """A string's text, in one piece or in styled runs, without the pronunciation that Japanese files add."""
    if len(string) == 1 and local_name(string[0].tag) == "t":
        return from_workbook(string[0].text or "")
    pieces = (piece for run in string if local_name(run.tag) != "rPh" for piece in run.iter())
    return from_workbook("".join(piece.text or "" for piece in pieces if local_name(piece.tag) == "t"))
