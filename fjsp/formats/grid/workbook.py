"""The sheets of an .xlsx workbook, as tables."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from functools import cached_property
from itertools import islice

from fjsp.errors import InputError
from fjsp.formats.grid.heading_rows import TITLE_LINES, find_headings, meanings_in
from fjsp.formats.grid.table import Table
from fjsp.formats.grid.xlsx.archive import Archive
from fjsp.formats.grid.xlsx.sheet import SheetReader
from fjsp.formats.source import Source
from fjsp.formats.text.cells import Line, fold
from fjsp.messages import listing, quoted, unknown


class Workbook:
    def __init__(self, source: Source) -> None:
        self.source = source
        with self._reading():
            self._archive = Archive(source)
        self._reader = SheetReader(source, self._archive)

    @cached_property
    def _tops(self) -> dict[str, Line]:
        """The row of headings of each visible sheet that is not empty."""
        with self._reading():
            names = [name for name, sheet in self._archive.sheets.items() if sheet.is_visible]
            tops = {name: list(islice(self._reader.top(name), TITLE_LINES)) for name in names}
        return {name: top[find_headings(self.source, top)] for name, top in tops.items() if top}

    @cached_property
    def meanings(self) -> dict[str, set[str]]:
        return {name: meanings_in(self.source, top) for name, top in self._tops.items()}

    def choose(self, fitness: Callable[[str, set[str]], int]) -> str:
        """The sheet that the user named, or else the one whose name and headings fit best."""
        if (wanted := self.source.sheet) is not None:
            for name in sorted(self._archive.sheets, key=wanted.__ne__):
                if fold(name) == fold(wanted):
                    return name
            raise InputError(unknown("sheet", wanted, self._archive.sheets), self.source.path)
        named = {fold(override.sheet) for override in self.source.overrides}
        scores = {
            name: (fitness(name, found), fold(name) in named, len(self._tops[name].cells) > 2)
            for name, found in self.meanings.items()
        }
        if not scores:
            raise self.source.error("is empty")
        top = max(scores.values())
        best = [name for name, score in scores.items() if score == top]
        if len(best) > 1:
            cause = "more than one sheet could be meant" if top[0] else "no sheet has the headings job and operation"
            raise self.source.error(f"{cause}: {listing(map(quoted, best))}; choose one with --sheet")
        return best[0]

    def lines(self, name: str) -> list[Line]:
        with self._reading():
            return self._reader.lines(name)

    def table(self, name: str, *, quietly: bool = False) -> Table:
        return Table.of(replace(self.source.for_trial() if quietly else self.source, sheet=name), self.lines(name))

    @contextmanager
    def _reading(self) -> Iterator[None]:
        try:
            yield
        except InputError:
            raise
        except Exception as error:  # zip, zlib and XML each have errors of their own for broken bytes
            reason = quoted(str(error).partition("\n")[0] or type(error).__name__)
            raise InputError(f"is a damaged or unfinished workbook: {reason}", self.source.path) from None
