"""The parts of a workbook that its sheets share. Names are matched without namespaces, so Strict files are read too."""

import io
import posixpath
import zipfile
from collections.abc import Iterator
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

_TRUE = ("1", "true")
_CHUNK, _LARGEST_ELEMENT = 2**16, 2**25


class SheetPart(NamedTuple):
    path: str
    is_visible: bool


class Archive:
    def __init__(self, source: Source) -> None:
        self._source = source
        self._zip = zipfile.ZipFile(io.BytesIO(source.data))
        # zipfile never unpacks more than an entry declares, so the declared sizes can be trusted.
        if sum(part.file_size for part in self._zip.infolist()) > limits.UNPACKED_BYTES:
            raise source.error(limits.too_many("MiB when unpacked", limits.UNPACKED_BYTES >> 20))
        self._paths = {name.lower().replace("\\", "/"): name for name in self._zip.namelist()}
        book = _of_kind(self._links(""), "officeDocument")
        if not book or not book.startswith("xl/") or not book.endswith(".xml"):
            raise source.error("is a zip archive, but not an .xlsx workbook; save it as .xlsx or CSV")
        self._parts = self._links(book)
        self.sheets: dict[str, SheetPart] = {}
        self.epoch, self.awaits_calculation = EPOCH_1900, False
        for tag, element in self.elements(book):
            if tag == "sheets":
                self.sheets = dict(self._worksheets(element))
            elif tag == "workbookPr" and element.get("date1904") in _TRUE:
                self.epoch = EPOCH_1904
            elif tag == "calcPr":
                self.awaits_calculation = element.get("fullCalcOnLoad") in _TRUE

    @cached_property
    def strings(self) -> list[str]:
        return [
            text_of(element) for tag, element in self.elements(_of_kind(self._parts, "sharedStrings")) if tag == "si"
        ]

    @cached_property
    def formats(self) -> dict[str, NumberFormat]:
        """By the number of a cell's style."""
        codes, used = dict(BUILT_IN), [0]
        for tag, element in self.elements(_of_kind(self._parts, "styles")):
            if tag == "numFmts":
                codes |= {int(each.attrib["numFmtId"]): each.get("formatCode", "") for each in element}
            elif tag == "cellXfs":
                used = [int(each.get("numFmtId", 0)) for each in element] or used
        formats = {number: NumberFormat(codes.get(number, "General"), self.epoch) for number in set(used)}
        return {str(style): formats[number] for style, number in enumerate(used)}

    def elements(self, path: str | None, depth: int = 1) -> Iterator[tuple[str, Element]]:
        """The elements at one depth below a part's root, with their names. Each is let go once it is handed out."""
        if path is None:
            return
        self._refuse_entities(path)
        # Twice as fast as iterparse, which would make an event of every cell and value.
        builder = ElementTree.TreeBuilder()
        holder, parser = builder.start("holder", {}), ElementTree.XMLParser(target=builder)
        with self._zip.open(self._paths[path]) as part:
            chunk, held = b" ", 0
            while chunk:
                chunk = part.read(_CHUNK)
                parser.feed(chunk)
                if not chunk:
                    parser.close()
                held += len(chunk)
                for parent in holder.findall("/".join("*" * depth)):
                    whole = parent[:-1] if chunk else parent[:]  # the last may still be open
                    del parent[: len(whole)]
                    held *= not whole
                    yield from ((local_name(element.tag), element) for element in whole)
                if held > _LARGEST_ELEMENT:
                    raise self._source.error(limits.too_many("MiB in one row", _LARGEST_ELEMENT >> 20))

    def _worksheets(self, sheets: Element) -> Iterator[tuple[str, SheetPart]]:
        for sheet in sheets:
            kind, path = self._parts[next(link for key, link in sheet.items() if key.endswith("}id"))]
            if kind == "worksheet":
                yield sheet.attrib["name"], SheetPart(path, sheet.get("state", "visible") == "visible")

    def _refuse_entities(self, path: str) -> None:
        """No spreadsheet writes a DOCTYPE, and its entities could swell a small file without bound."""

        def refuse(*_: object) -> None:
            raise ValueError(f"{path} has a DOCTYPE")

        def stop(*_: object) -> None:
            raise StopIteration

        parser = expat.ParserCreate()
        parser.StartDoctypeDeclHandler, parser.StartElementHandler = refuse, stop
        with self._zip.open(self._paths[path]) as part, suppress(StopIteration):
            parser.ParseFile(part)

    def _links(self, path: str) -> dict[str, tuple[str, str]]:
        """The kind and the path of each part that this one refers to."""
        folder, name = posixpath.split(path)
        listing = posixpath.join(folder, "_rels", f"{name}.rels")
        return {
            link.attrib["Id"]: (
                posixpath.basename(link.attrib["Type"]),
                posixpath.normpath(posixpath.join(folder, link.attrib["Target"])).lstrip("/").lower(),
            )
            for tag, link in self.elements(listing if listing in self._paths else None)
            if tag == "Relationship"
        }


def _of_kind(links: dict[str, tuple[str, str]], wanted: str) -> str | None:
    return next((path for kind, path in links.values() if kind == wanted), None)


@cache
def local_name(tag: str) -> str:
    return tag.rpartition("}")[2]


def text_of(string: Element) -> str:
    """A string's text, in one piece or in styled runs, without the pronunciation that Japanese files add."""
    if len(string) == 1 and local_name(string[0].tag) == "t":
        return from_workbook(string[0].text or "")
    pieces = (piece for run in string if local_name(run.tag) != "rPh" for piece in run.iter())
    return from_workbook("".join(piece.text or "" for piece in pieces if local_name(piece.tag) == "t"))
