"""The sheets of an .xlsx workbook, as tables."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from functools import cached_property
from itertools import islice
from typing import NamedTuple, TypeAlias

from fjsp.errors import InputError
from fjsp.formats.grid.heading_rows import TITLE_LINES, find_headings, meanings_in
from fjsp.formats.grid.table import Table
from fjsp.formats.grid.xlsx.archive import Archive
from fjsp.formats.grid.xlsx.sheet import SheetReader
from fjsp.formats.source import Source
from fjsp.formats.text.cells import Line, fold
from fjsp.formats.text.headings import table_kind
from fjsp.messages import listing, quoted, unknown

# How well a sheet suits, by its name and the meanings of its headings. 0 is not at all.
SheetFitness: TypeAlias = Callable[[str, set[str]], int]


class _SheetScore(NamedTuple):
    """How likely a sheet is the one that is wanted. Earlier fields count first."""

    fitness: int
    is_named_in_override: bool
    has_several_columns: bool


class Workbook:
    """A workbook that is being read. A sheet is parsed only as far as it is needed."""

    def __init__(self, source: Source) -> None:
        self.source = source
        with self._refusing_damage():
            self._archive = Archive(source)
        self._reader = SheetReader(source, self._archive)
        self._hidden = {name for name, sheet in self._archive.sheets.items() if not sheet.is_visible}

    @property
    def meanings(self) -> dict[str, set[str]]:
        """What the headings mean, for each sheet that is not empty, and is visible or has been revealed."""
        return {name: meanings for name, meanings in self._all_meanings.items() if name not in self._hidden}

    @property
    def hidden_meanings(self) -> dict[str, set[str]]:
        """What the headings mean, for each of the other sheets that is not empty."""
        return {name: meanings for name, meanings in self._all_meanings.items() if name in self._hidden}

    def reveal(self, name: str) -> None:
        """Treat a hidden sheet like a visible one from now on."""
        self._hidden.discard(name)

    def reveal_side_tables(self) -> None:
        """Reveal each sheet that is named for a kind of table which no visible one is, and that has headings.

        Any other hidden sheet is more likely an old copy, or the list behind a drop-down menu.
        """
        present = {None, "routings", *map(table_kind, self.meanings)}
        for name, meanings in self.hidden_meanings.items():
            if table_kind(name) not in present and len(meanings) > 1:
                self.reveal(name)
                self.source.warn(f"the sheet {quoted(name)} is hidden, and was read like the others")

    def warn_of_hidden(self) -> None:
        """Name the sheets that are still hidden."""
        if self.hidden_meanings:
            names = listing(map(quoted, self.hidden_meanings))
            self.source.warn(f"did not read what is hidden: {names}; unhide a sheet that should count")

    def choose(self, fitness: SheetFitness) -> str:
        """The sheet that the user named, or else the one whose name and headings fit best.

        Hidden sheets are considered only if no visible one fits.
        """
        if self.source.options.sheet is not None:
            return self._sheet_called(self.source.options.sheet)
        if not any(fitness(name, meanings) > 0 for name, meanings in self.meanings.items()):
            for name, meanings in self.hidden_meanings.items():
                if fitness(name, meanings) > 0:
                    self.reveal(name)
        named = {fold(override.sheet) for override in self.source.options.overrides}
        scores = {
            name: _SheetScore(fitness(name, meanings), fold(name) in named, len(self._heading_lines[name].cells) > 2)
            for name, meanings in self.meanings.items()
        }
        if not scores:
            raise self.source.error("is empty")
        best_score = max(scores.values())
        best = [name for name, score in scores.items() if score == best_score]
        if len(best) == 1:
            return best[0]
        if best_score.fitness:
            cause = "more than one sheet could be meant"
        else:
            cause = "no sheet has the headings job and operation"
        raise self.source.error(f"{cause}: {listing(map(quoted, best))}", advice="choose one with --sheet")

    def lines(self, name: str) -> list[Line]:
        """A sheet's rows that are not empty."""
        with self._refusing_damage():
            return self._reader.lines(name)

    def table(self, name: str, *, quietly: bool = False) -> Table:
        """A sheet's table. What is found in one that is read `quietly` stays out of the workbook's findings."""
        source = self.source.for_trial() if quietly else self.source
        return Table.of(replace(source, sheet=name), self.lines(name))

    @cached_property
    def _all_meanings(self) -> dict[str, set[str]]:
        return {name: meanings_in(self.source, top) for name, top in self._heading_lines.items()}

    @cached_property
    def _heading_lines(self) -> dict[str, Line]:
        with self._refusing_damage():
            first_lines = {name: list(islice(self._reader.top(name), TITLE_LINES)) for name in self._archive.sheets}
        return {name: lines[find_headings(self.source, lines)] for name, lines in first_lines.items() if lines}

    def _sheet_called(self, wanted: str) -> str:
        """A sheet by its exact name, or else by one that differs only in case or spacing."""
        if wanted in self._archive.sheets:
            return wanted
        for name in self._archive.sheets:
            if fold(name) == fold(wanted):
                return name
        raise InputError(unknown("sheet", wanted, self._archive.sheets), self.source.path)

    @contextmanager
    def _refusing_damage(self) -> Iterator[None]:
        try:
            yield
        except InputError:
            raise
        except Exception as error:  # zip, zlib and XML each have errors of their own for broken bytes
            first_line, _, _ = str(error).partition("\n")
            reason = quoted(first_line or type(error).__name__)
            raise InputError(f"is a damaged or unfinished workbook: {reason}", self.source.path) from None
