"""The table of routings, in any layout, as specs."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from operator import attrgetter
from typing import Any, NamedTuple, TypeAlias

from fjsp.formats import limits
from fjsp.formats.assembly import require_within
from fjsp.formats.columns.columns import Columns
from fjsp.formats.columns.evidence import GAPS
from fjsp.formats.columns.naming import repeated_down, serial_numbers, unify
from fjsp.formats.columns.schemas import PROCESSING_TIMES
from fjsp.formats.declaration import DURATION_KINDS, CellKind, ColumnDeclaration
from fjsp.formats.grid.table import Column
from fjsp.formats.shop.fields import FieldParser, agreed, specs_of
from fjsp.formats.shop.layouts import layout_of
from fjsp.formats.shop.linked_offers import with_linked_offers
from fjsp.formats.shop.offers import Offer
from fjsp.formats.shop.spelling import Spelling
from fjsp.formats.shop.step_order import in_running_order
from fjsp.formats.shop.values import Values
from fjsp.formats.shop_columns import OPERATION_COLUMNS, OPTION_COLUMNS
from fjsp.formats.text.cells import Cell, Stored
from fjsp.formats.text.units import time_unit
from fjsp.model.specs import OperationSpec, OptionSpec

Routes: TypeAlias = dict[str, dict[str, OperationSpec]]  # by job and label
_Needs: TypeAlias = Mapping[str, Sequence[tuple[str, ...]]]  # by the field of an option, and then by row
OperationKey: TypeAlias = tuple[str, str]  # (job, label)

_TIME_ROLES = {column.role for column in OPTION_COLUMNS if column.kind in DURATION_KINDS}
_COST_ROLES = [column.role for column in OPTION_COLUMNS if column.kind is CellKind.MONEY]
_times_of = attrgetter(*(column.field for column in OPTION_COLUMNS if column.kind is not CellKind.MONEY))
_amounts_of = attrgetter(*(column.field for column in OPTION_COLUMNS))
# In a flat export, each job's product is the family of those operations that have none of their own.
_PRODUCT_AS_FAMILY = ColumnDeclaration("product", CellKind.FAMILY, field="family")


class _Options(NamedTuple):
    """All options of a table in the order of its rows, as three lists of one length."""

    rows: list[int]
    operations: list[OperationKey]
    specs: list[OptionSpec]


class Routings:
    """Names and layout are read at once. The numbers wait for `Values`, which needs to see every table."""

    def __init__(self, columns: Columns, options: Sequence[Columns] = ()) -> None:
        """`options` are tables that list the machines for these steps."""
        self.columns = columns
        self._source = columns.source
        self._lines = columns.table.lines
        self.jobs = unify(self._source, "job", repeated_down(columns["job"], "job"), self._lines)
        layout = layout_of(columns, self.jobs)
        self._labels = unify(self._source, "operation", layout.labels, self._lines, within=self.jobs)
        self._source.findings.details["layout"] = layout.name
        offers = layout.offers
        for table in options:
            offers = with_linked_offers(offers, columns, table)
        require_within(self._source, "options", sum(len(offer.rows) for offer in offers), limits.OPTIONS)
        self._offers = [self._completed(offer) for offer in offers if offer.rows]
        self._headed_machines = layout.machines
        self._reject_rows_without_machine()
        costs = [column for role in _COST_ROLES for column in self.amounts(role)]
        if costs and not any(any(column.cells) for column in costs):
            self._source.warn("the cost column is empty, so operations have no costs of their own")

    def amounts(self, role: str) -> list[Column]:
        """The columns of one of an option's numbers, each cut down to the rows that have such an option."""
        return [offer.amounts[role] for offer in self._offers if role in offer.amounts]

    def routes(self, parser: FieldParser, machines: Spelling, needs: _Needs) -> tuple[Routes, list[str]]:
        """Each job's operations, and the machines in the order in which to list them."""
        options = self._options(parser.values, needs)
        lines = [self._lines[row] for row in options.rows]
        names = unify(self._source, "machine", [option.machine for option in options.specs], lines)
        spelled = {name: machines.learn(name) for name in dict.fromkeys(names)}
        routes = in_running_order(self._source, self._grouped(options, [spelled[name] for name in names]))
        for declaration in (_PRODUCT_AS_FAMILY, *OPERATION_COLUMNS):
            if declaration.role in self.columns:
                _set_field(routes, declaration, self._by_operation(declaration, parser, options))
        return routes, _in_serial_order(list(dict.fromkeys(self._headed_machines or spelled.values())))

    def _reject_rows_without_machine(self) -> None:
        offered = set().union(*(offer.rows for offer in self._offers))
        for row in sorted(set(range(len(self.jobs))) - offered):
            job = self.jobs[row]
            label = self._labels[row]
            subject = f"operation {label} of {job}" if label else job
            self._source.reject(f"{subject} has no machine", self._lines[row])
            self._source.lose_name()  # the row gives no operation
        if not self._offers:
            raise self._source.error("has no operation with a machine")

    def _completed(self, offer: Offer) -> Offer:
        """An offer with the unit that a column gives, and with a 0 where one part of a time is empty but not all."""
        parts = [offer.amounts[role].cells for role in (*_TIME_ROLES, "speed") if role in offer.amounts]
        amounts = dict(offer.amounts)
        if "speed" in amounts and amounts.keys().isdisjoint({"time", "time per piece"}):
            for row, cell in enumerate(amounts["speed"].cells):
                if cell in GAPS and all(amounts[role].cells[row] in GAPS for role in amounts.keys() & _TIME_ROLES):
                    amounts["speed"].reject_row(row, "the speed is missing", advice="expected a number")
        for role in amounts.keys() & PROCESSING_TIMES:
            if "unit" in self.columns:
                amounts[role] = _with_units(amounts[role], self.columns["unit"].take(offer.rows))
            if len(parts) > 1:
                rows = zip(amounts[role].cells, zip(*parts, strict=True), strict=True)
                cells = ["0" if cell in ("", "-") and not GAPS.issuperset(times) else cell for cell, times in rows]
                amounts[role] = replace(amounts[role], cells=cells)
        return offer._replace(amounts=amounts)

    def _options(self, values: Values, needs: _Needs) -> _Options:
        options = _Options([], [], [])
        for offer in self._offers:
            options.rows.extend(offer.rows)
            options.operations.extend((self.jobs[row], offer.step or self._labels[row]) for row in offer.rows)
            options.specs.extend(self._option_specs(offer, values, needs))
        order = sorted(range(len(options.rows)), key=options.rows.__getitem__)
        return _Options(
            rows=[options.rows[index] for index in order],
            operations=[options.operations[index] for index in order],
            specs=[options.specs[index] for index in order],
        )

    def _option_specs(self, offer: Offer, values: Values, needs: _Needs) -> list[OptionSpec]:
        """An offer's options. Two columns that fill the same field are added up."""
        fields: dict[str, Sequence[Any]] = {"machine": offer.machines}
        fields |= {field: [by_row[row] for row in offer.rows] for field, by_row in needs.items()}
        for declaration in OPTION_COLUMNS:
            if declaration.role in offer.amounts:
                numbers = values.of(offer.amounts[declaration.role])
                if declaration.field in fields:
                    pairs = zip(fields[declaration.field], numbers, strict=True)
                    numbers = [(earlier or 0) + (number or 0) for earlier, number in pairs]
                fields[declaration.field] = numbers
        return specs_of(OptionSpec, fields, [self._lines[row] for row in offer.rows])

    def _grouped(self, options: _Options, machines: Sequence[str]) -> Routes:
        """The options by operation, on `machines` as they are to be spelled. A repeated one counts once."""
        by_operation: dict[OperationKey, list[OptionSpec]] = {}
        first_options: dict[tuple[object, ...], OptionSpec] = {}
        repeated_lines = []
        for operation, machine, option in zip(options.operations, machines, options.specs, strict=True):
            first = first_options.setdefault((operation, machine, option.needs, option.setup_needs), option)
            if first is option:
                spelled = option if option.machine == machine else option._replace(machine=machine)
                by_operation.setdefault(operation, []).append(spelled)
            elif _amounts_of(first) == _amounts_of(option):
                repeated_lines.append(option.line)
            else:
                what = "cost" if _times_of(first) == _times_of(option) else "time"
                cause = f"{_describe(operation)} on {machine} has another {what} on line {first.line}"
                self._source.reject(cause, option.line, other_line=first.line)
        if repeated_lines:
            others = f", as do {len(repeated_lines) - 1:,} more" if len(repeated_lines) > 1 else ""
            self._source.warn(f"repeats an earlier row{others}; each counts once", repeated_lines[0])
        routes: Routes = {}
        for (job, label), specs in by_operation.items():
            routes.setdefault(job, {})[label] = OperationSpec(specs)
        return routes

    def _by_operation(
        self, declaration: ColumnDeclaration, parser: FieldParser, options: _Options
    ) -> dict[OperationKey, Any]:
        """What one column says about each operation as a whole."""
        column = self.columns[declaration.role]
        if declaration.role == "family":
            unified = unify(self._source, "family", column.names(), column.lines)
            by_row = parser.parse(replace(column, cells=unified), declaration.kind)
        else:
            by_row = parser.parse(column, declaration.kind)
        values = [by_row[row] for row in options.rows]
        if declaration.kind is CellKind.TEXT:  # the first one counts
            pairs = zip(reversed(options.operations), reversed(values), strict=True)
            return {operation: text for operation, text in pairs if text}
        return agreed(column.take(options.rows), values, options.operations, _describe)


def _set_field(routes: Routes, declaration: ColumnDeclaration, values: dict[OperationKey, Any]) -> None:
    """Give operations their values of one field. A list names operations of the same job."""
    if declaration.kind is CellKind.NAME_LIST:
        labels = {job: Spelling(route) for job, route in routes.items()}
        values = {(job, label): labels[job].listed(text) for (job, label), text in values.items()}
    for (job, label), value in values.items():
        routes[job][label] = routes[job][label]._replace(**{declaration.field: value})


def _with_units(times: Column, units: Column) -> Column:
    """Times with the units that stand beside them."""
    names = units.names()
    if len(set(map(time_unit, names))) == 1:
        return times.with_unit(names[0])
    return replace(times, cells=list(map(_with_unit, times.cells, names)))


def _with_unit(cell: Cell, unit: str) -> Cell:
    if isinstance(cell, Stored):
        return cell._replace(unit=cell.unit or unit)
    return f"{cell} {unit}" if isinstance(cell, str) and cell[-1:].isdigit() else cell


def _describe(operation: OperationKey) -> str:
    job, label = operation
    return f"operation {label} of {job}"


def _in_serial_order(machines: list[str]) -> list[str]:
    """M1, M2 and M10 by their numbers, and other names as they are."""
    numbers = serial_numbers(machines)
    if not numbers:
        return machines
    return [machine for _, machine in sorted(zip(numbers, machines, strict=True))]
