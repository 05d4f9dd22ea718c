"""The table of routings, in any layout, as records."""

from collections.abc import Callable, Hashable, Sequence
from typing import Any, TypeVar

from fjsp.formats import limits
from fjsp.formats.assembly import require_within
from fjsp.formats.columns.columns import Columns
from fjsp.formats.columns.evidence import GAPS
from fjsp.formats.columns.naming import repeated_down, serial_numbers, unify
from fjsp.formats.grid.table import Column
from fjsp.formats.shop.layouts import Offer, layout_of
from fjsp.formats.shop.spelling import Spelling
from fjsp.formats.shop.step_order import in_running_order
from fjsp.formats.shop.values import Values
from fjsp.formats.text.cells import Cell, fold
from fjsp.formats.text.units import time_unit
from fjsp.messages import quoted
from fjsp.model.specs import OperationSpec, OptionSpec

Key = TypeVar("Key", bound=Hashable)

WORK = ("time", "time per lot", "time per piece")
COSTS = ("cost", "cost per piece")
_YES = {"yes", "y", "true", "1", "x", "ja", "j", "oui", "si", "sí", "sì", "sim", "wahr", "vrai", "✓", "是"}
_NO = {"no", "n", "false", "0", "-", "nein", "non", "não", "falsch", "faux", "否"}


class Routings:
    """Names and layout are read at once. The numbers wait for `Values`, which needs to see every table."""

    def __init__(self, columns: Columns) -> None:
        self.columns, self._source, self._lines = columns, columns.source, columns.table.lines
        self.jobs = unify(self._source, "job", repeated_down(columns["job"], "job"), self._lines)
        layout = layout_of(columns, self.jobs)
        self._labels = unify(self._source, "operation", layout.labels, self._lines, within=self.jobs)
        self._source.details["layout"] = layout.name
        require_within(self._source, "options", sum(len(offer.rows) for offer in layout.offers), limits.OPTIONS)
        self._offers = [self._completed(offer) for offer in layout.offers if offer.rows]
        self._headed = layout.machines
        for row in sorted(set(range(len(self.jobs))).difference(*(offer.rows for offer in self._offers)))[:1]:
            subject = f"operation {self._labels[row]} of {self.jobs[row]}" if self._labels[row] else self.jobs[row]
            raise self._source.error(f"{subject} has no machine", self._lines[row])
        if self.amounts(*COSTS) and not any(any(column.cells) for column in self.amounts(*COSTS)):
            self._source.warn("the cost column is empty, so operations have no costs of their own")

    def amounts(self, *roles: str) -> list[Column]:
        return [offer.amounts[role] for role in roles for offer in self._offers if role in offer.amounts]

    def steps(
        self, values: Values, machines: Spelling, families: Spelling
    ) -> tuple[dict[str, dict[str, OperationSpec]], list[str]]:
        """The routings, and the machines in the order in which to list them."""
        rows, labels, options = self._options(values)
        names = unify(
            self._source, "machine", [option.machine for option in options], [self._lines[row] for row in rows]
        )
        spelled = {name: machines.of(name) for name in dict.fromkeys(names)}
        keys = [(self.jobs[row], label) for row, label in zip(rows, labels, strict=True)]
        listed = self._grouped(keys, [spelled[name] for name in names], options)
        ordered = in_running_order(self._source, listed, lambda job, label: listed[job][label][0].line)
        facts = self._facts(values, families, rows, keys)
        routings = {
            job: {label: OperationSpec(found) for label, found in steps.items()} for job, steps in ordered.items()
        }
        for field, by_step in facts.items():
            for (job, label), fact in by_step.items():
                value: Any = Spelling(ordered[job]).listed(fact) if field == "after" else fact
                routings[job][label] = routings[job][label]._replace(**{field: value})
        order = list(dict.fromkeys(self._headed or spelled.values()))
        numbers = serial_numbers(order)
        return routings, [name for _, name in sorted(zip(numbers, order, strict=True))] if numbers else order

    def _completed(self, offer: Offer) -> Offer:
        """With the unit that a column gives, and a 0 where one part of a time is empty but another is not."""
        parts = [column.cells for role, column in offer.amounts.items() if role in (*WORK, "setup")]
        is_timed = [not GAPS.issuperset(cells) for cells in zip(*parts, strict=True)] if len(parts) > 1 else None
        amounts, unit = dict(offer.amounts), self._unit()
        for role, column in offer.amounts.items():
            if role in WORK and unit:
                amounts[role] = column._replace(heading=column.heading._replace(unit=unit))
            if role in WORK and is_timed:
                cells = [
                    "0" if timed and cell in ("", "-") else cell
                    for cell, timed in zip(column.cells, is_timed, strict=True)
                ]
                amounts[role] = amounts[role]._replace(cells=cells)
        return offer._replace(amounts=amounts)

    def _unit(self) -> str:
        first, *others = dict.fromkeys(self.columns.names("unit"))
        for other in others:
            if time_unit(other) != time_unit(first):
                cause = f'this time is in {other}, but an earlier one in {first}; use one unit, or write times as "2 h"'
                raise self.columns["unit"].error(cause, other)
        return first

    def _options(self, values: Values) -> tuple[Sequence[int], Sequence[str], Sequence[OptionSpec]]:
        """The row, the label and the record of every option, in the order of the rows."""
        found = []
        for offer in self._offers:
            time, lot, piece, setup, *costs = (
                values.of(offer.amounts.get(role), len(offer.rows)) for role in (*WORK, "setup", *COSTS)
            )
            for at, (row, machine) in enumerate(zip(offer.rows, offer.machines, strict=True)):
                whole = (time[at] or 0) + (lot[at] or 0)
                option = OptionSpec(
                    machine, whole, setup[at] or 0, piece[at] or 0, costs[0][at], costs[1][at], self._lines[row]
                )
                found.append((row, offer.step or self._labels[row], option))
        rows, labels, options = zip(*sorted(found, key=lambda each: each[0]), strict=True)
        return rows, labels, options

    def _grouped(
        self, keys: Sequence[tuple[str, str]], machines: Sequence[str], options: Sequence[OptionSpec]
    ) -> dict[str, dict[str, list[OptionSpec]]]:
        routings: dict[str, dict[str, list[OptionSpec]]] = {}
        first: dict[tuple[str, ...], OptionSpec] = {}
        repeats = []
        for (job, label), machine, option in zip(keys, machines, options, strict=True):
            if (earlier := first.setdefault((job, label, machine), option)) is option:
                named = option if option.machine == machine else option._replace(machine=machine)
                routings.setdefault(job, {}).setdefault(label, []).append(named)
            elif earlier[1:-1] == option[1:-1]:
                repeats.append(option.line)
            else:
                what = f"another {'time' if earlier[1:4] != option[1:4] else 'cost'} on line {earlier.line}"
                raise self._source.error(f"operation {label} of {job} on {machine} has {what}", option.line)
        if repeats:
            others = f", as do {len(repeats) - 1:,} more" if len(repeats) > 1 else ""
            self._source.warn(f"repeats an earlier row{others}; each counts once", repeats[0])
        return routings

    def _facts(
        self, values: Values, families: Spelling, rows: Sequence[int], keys: Sequence[tuple[str, str]]
    ) -> dict[str, dict[tuple[str, str], Any]]:
        """What the rows of each operation say about it as a whole, by the field of `Step`."""
        columns = self.columns
        readers: dict[str, Callable[[Column], Sequence[Any]]] = {
            "product": lambda column: [families.of(name) or None for name in column.names()],
            "family": lambda column: [
                families.of(name) or None for name in unify(self._source, "family", column.names(), column.lines)
            ],
            "wait": values.of,
            "after": lambda column: [name or None for name in column.names()],
            "unbroken": lambda column: [_flag(column, cell) for cell in column.cells],
        }
        facts = {}
        for role in filter(columns.__contains__, readers):
            read = readers[role](columns[role])
            facts[role] = agreed(
                columns[role].take(rows),
                [read[row] for row in rows],
                keys,
                lambda key: f"operation {key[1]} of {key[0]}",
            )
        facts["family"] = facts.pop("product", {}) | facts.get("family", {})
        if "description" in columns:
            texts = columns["description"].cells
            facts["description"] = {
                key: str(texts[row]) for row, key in zip(rows[::-1], keys[::-1], strict=True) if texts[row]
            }
        return facts


def agreed(column: Column, values: Sequence[Any], keys: Sequence[Key], subject: Callable[[Key], str]) -> dict[Key, Any]:
    """The one value that the rows of each key give. An empty cell agrees with any."""
    first: dict[Key, int] = {}
    for row, (key, value) in enumerate(zip(keys, values, strict=True)):
        if value is not None and values[earlier := first.setdefault(key, row)] != value:
            here, there = (quoted(column.cells[each]) for each in (row, earlier))
            cause = f"{subject(key)} has {here} under {quoted(column.heading.text)}, but {there}"
            raise column.source.error(f"{cause} on line {column.lines[earlier]}", column.lines[row])
    return {key: values[row] for key, row in first.items()}


def _flag(column: Column, cell: Cell) -> bool | None:
    if cell and fold(str(cell)) not in _YES | _NO:
        raise column.error(f"expected yes or no under {quoted(column.heading.text)}, found {quoted(cell)}", cell)
    return fold(str(cell)) in _YES if cell else None
