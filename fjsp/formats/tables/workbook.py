"""The sheets of an .xlsx workbook."""

import io
import re
import warnings
import zipfile
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from functools import cached_property
from itertools import islice, repeat
from typing import Any

from fjsp.errors import InputError
from fjsp.formats import limits
from fjsp.formats.source import Source, listing, quoted, unknown
from fjsp.formats.tables.cells import UNCALCULATED, Cell, Line, Unusable, fold, from_workbook
from fjsp.formats.tables.table import TITLE_LINES, Table, find_headings

_FORMULA = re.compile(rb"[<:]f[ >]")


class Workbook:
    def __init__(self, source: Source) -> None:
        self._source = source
        self._cells_read = 0
        with self._reading():
            has_formulas = self._inspect_archive()
            self._values = self._load(values=True)
            # openpyxl shows a formula that was never calculated as an empty cell; only a second view tells them apart.
            self._formulas = self._load(values=False) if has_formulas else None

    @cached_property
    def roles(self) -> dict[str, set[str]]:
        """For each visible sheet that is not empty, the roles that its headings name."""
        with self._reading():
            tops = {
                name: list(islice(self._lines(name), TITLE_LINES))
                for name, sheet in self._values.items()
                if sheet.sheet_state == "visible"
            }
        return {name: find_headings(top)[1] for name, top in tops.items() if top}

    def choose(self, fitness: Callable[[str, set[str]], int]) -> str:
        """The sheet that the user named, or else the one whose name and headings fit best."""
        if (wanted := self._source.sheet) is not None:
            for name in sorted(self._values, key=wanted.__ne__):
                if fold(name) == fold(wanted):
                    return name
            raise InputError(unknown("sheet", wanted, self._values), self._source.path)
        scores = {name: fitness(name, roles) for name, roles in self.roles.items()}
        if not scores:
            raise self._source.error("is empty")
        top = max(scores.values())
        best = [name for name, score in scores.items() if score == top]
        if len(best) > 1:
            cause = "more than one sheet could be meant" if top else "no sheet has the headings job and operation"
            raise self._source.error(f"{cause}: {listing(map(quoted, best))}; choose one with --sheet")
        return best[0]

    def table(self, name: str, *, quietly: bool = False) -> Table:
        with self._reading():
            lines = list(self._lines(name))
        return Table.of(replace(self._source.for_trial() if quietly else self._source, sheet=name), lines)

    def _inspect_archive(self) -> bool:
        """Refuse an archive that is too large or no workbook, and tell whether it may hold formulas."""
        with zipfile.ZipFile(io.BytesIO(self._source.data)) as archive:
            parts = archive.infolist()
            # zipfile never unpacks more than an entry declares, so the declared sizes can be trusted.
            if sum(part.file_size for part in parts) > limits.UNPACKED_BYTES:
                raise self._source.error(limits.too_many("MiB when unpacked", limits.UNPACKED_BYTES >> 20))
            if not any(re.fullmatch(r"xl/workbook\d*\.xml", part.filename) for part in parts):
                raise self._source.error("is a zip archive, but not an .xlsx workbook; save it as .xlsx or CSV")
            return any(_FORMULA.search(archive.read(part)) for part in parts if "worksheets/" in part.filename)

    def _load(self, *, values: bool) -> dict[str, Any]:
        from openpyxl import load_workbook

        book = load_workbook(io.BytesIO(self._source.data), read_only=True, data_only=values, keep_links=False)
        for sheet in book.worksheets:
            sheet.reset_dimensions()  # some programs declare too few rows, and others a million empty ones
        return {sheet.title: sheet for sheet in book.worksheets}

    def _lines(self, name: str) -> Iterator[Line]:
        formulas = self._formulas[name].values if self._formulas else repeat(())
        for number, (row, typed) in enumerate(zip(self._values[name].rows, formulas, strict=False), start=1):
            self._cells_read += len(row) or 1
            if self._cells_read > limits.CELLS or number > limits.LINES:
                raise self._source.error(limits.too_many("cells", limits.CELLS))
            cells = list(map(_cell, row, typed or repeat(None)))
            while cells and not cells[-1]:
                cells.pop()
            if cells:
                yield Line(number, cells)

    @contextmanager
    def _reading(self) -> Iterator[None]:
        try:
            with warnings.catch_warnings(action="ignore"):  # about styles and extensions, which do not concern us
                yield
        except InputError:
            raise
        except Exception as error:  # for a damaged file, openpyxl lets out whatever its parsers raise
            reason = quoted(str(error).partition("\n")[0] or type(error).__name__)
            raise InputError(f"is a damaged or unfinished workbook: {reason}", self._source.path) from None


def _cell(cell: Any, typed: object) -> Cell:
    if cell.value is None:
        return UNCALCULATED if typed is not None and cell.data_type == "n" else ""
    return Unusable(f"the error {cell.value}") if cell.data_type == "e" else from_workbook(cell.value)
