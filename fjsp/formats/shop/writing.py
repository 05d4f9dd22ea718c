"""A shop as tables: the reverse of reading. Both writers follow the declarations of shop_columns.py."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from datetime import datetime, time
from decimal import Decimal
from fractions import Fraction
from typing import Any, NamedTuple

from fjsp.formats.columns.lists import as_list
from fjsp.formats.declaration import DURATION_KINDS, MOMENT_KINDS, CellKind, ColumnDeclaration
from fjsp.formats.grid.writing import Rows, Value
from fjsp.formats.shop_columns import (
    JOB_COLUMNS,
    NEED_COLUMNS,
    OPERATION_COLUMNS,
    OPTION_COLUMNS,
    SHOP_COLUMNS,
    SHOP_TABLES,
)
from fjsp.formats.text.amounts import as_number
from fjsp.formats.text.calendar_words import days_text
from fjsp.formats.text.dates import clock_text
from fjsp.model.dates import DAY, UNIT_SECONDS, moment_at
from fjsp.model.features import COSTS, Support, features_of
from fjsp.model.instance import Instance
from fjsp.model.scale import Number
from fjsp.model.specs import ANY_COUNT, ANY_COUNT_WORD, OperationSpec, OptionSpec, OrderSpec, ShopSpec

SEVERAL_TABLES = Support(
    "a shop's tables",
    [
        *(column.feature for column in SHOP_COLUMNS if column.feature),
        *(feature for table in SHOP_TABLES for feature in table.features),
    ],
)
LONG_TABLE = Support(
    "one table",
    [COSTS, *(column.feature for column in SHOP_COLUMNS if column.feature and column.from_instance)],
)


class _WrittenColumn(NamedTuple):
    """A column as it goes into a file."""

    heading: str
    cells: Sequence[Value]


@dataclass(frozen=True)
class _CellWriter:
    """Spells the values of a spec's fields so that the readers give them back."""

    time_unit: str
    currency: str
    start: datetime | None
    has_bare_dates: bool  # a midnight is written as a date alone

    def column(self, declaration: ColumnDeclaration, values: Iterable[Any], spec: type[Any]) -> _WrittenColumn:
        """A column of one field of `spec`. A default that is nothing, such as 0 or None, leaves the cell empty."""
        default = spec._field_defaults.get(declaration.field)
        is_spelled_out = default and not declaration.is_cued  # as a quantity of 1 is
        blank_values = (None,) if is_spelled_out else (None, default)
        cells = ["" if value in blank_values else self._cell(declaration.kind, value) for value in values]
        return _WrittenColumn(self.heading(declaration.heading or declaration.role, declaration.kind), cells)

    def heading(self, name: str, kind: CellKind) -> str:
        """A heading with its unit."""
        if kind in DURATION_KINDS and self.time_unit:
            return f"{name} ({self.time_unit})"
        if kind is CellKind.MONEY and self.currency:
            return f"{name} ({self.currency})"
        if kind is CellKind.RATE and self.currency:
            return f"{name} ({self.currency}/h)"
        if kind is CellKind.EFFICIENCY:
            return f"{name} (%)"
        return name

    def _cell(self, kind: CellKind, value: Any) -> Value:
        if kind in MOMENT_KINDS:
            return self._moment(value, kind)
        match kind:
            case CellKind.NAME_LIST:
                return as_list(value) or "-"
            case CellKind.COUNT if value == ANY_COUNT:
                return ANY_COUNT_WORD
            case CellKind.FLAG:
                return "yes" if value else "no"
            case CellKind.EFFICIENCY:
                return as_number(Decimal(value) * 100)
            case CellKind.WEEKDAYS:
                return days_text(value)
            case CellKind.TIME_OF_DAY:
                return clock_text(value)
        return value

    def _moment(self, since_start: Number, kind: CellKind) -> Value:
        if self.start is None:
            return since_start
        seconds = Fraction(since_start) * UNIT_SECONDS[self.time_unit]
        moment = moment_at(self.start, seconds)
        if not self.has_bare_dates or moment.time() != time():
            return moment
        if kind is CellKind.END:  # a bare date then means the end of its day
            moment = moment_at(self.start, seconds - DAY)
        return moment.date()


def long_rows(instance: Instance) -> Iterator[tuple[Value, ...]]:
    """An instance as one flat table, headings first, with quantities and rates worked in."""
    writer = _CellWriter(instance.time_scale.unit, instance.cost_scale.unit, instance.start, has_bare_dates=False)
    operations = instance.option_operation.tolist()  # of each row
    jobs = instance.operation_job[instance.option_operation].tolist()
    machines = [as_list([name]) for name in instance.machines]
    times = list(map(instance.time_scale.number, instance.option_time.tolist()))
    columns = [
        _spread(_WrittenColumn("job", instance.jobs), jobs),
        _spread(_WrittenColumn("operation", [label for _, label in instance.operations]), operations),
        _spread(_WrittenColumn("machine", machines), instance.option_machine.tolist()),
        _WrittenColumn(writer.heading("time", CellKind.PROCESSING_TIME), times),
    ]
    if instance.has_costs:
        costs = list(map(instance.cost_scale.number, instance.option_cost.tolist()))
        columns.append(_WrittenColumn(writer.heading("cost", CellKind.MONEY), costs))
    present = features_of(instance)
    for declarations, spec, owners in ((JOB_COLUMNS, OrderSpec, jobs), (OPERATION_COLUMNS, OperationSpec, operations)):
        for declaration in declarations:
            if declaration.from_instance and declaration.feature in present:
                columns.append(_spread(writer.column(declaration, declaration.from_instance(instance), spec), owners))
    return _rows(columns)


def tables_of(spec: ShopSpec, *, with_start: bool = True) -> dict[str, Rows]:
    """A shop's tables as it states them. Columns and tables with nothing in them are left out."""
    writer = _CellWriter(spec.time_unit, spec.cost_unit, spec.start, has_bare_dates=True)
    if not any(machine.calendar for machine in spec.machines) and not any(row.calendar for row in spec.resources):
        spec = replace(spec, shifts=())  # they would be read as those of the whole plant
    tables = {"routings": _routing_columns(spec, writer)}
    for table in SHOP_TABLES:
        if table.spec:
            tables[table.name] = _field_columns(table.columns, getattr(spec, table.name), table.spec, writer)
    tables["settings"] = _setting_columns(spec, with_start=with_start)
    written: dict[str, Rows] = {}
    for name, (first, *others) in tables.items():
        if first.cells:
            filled = [column for column in others if any(cell != "" for cell in column.cells)]
            written[name] = list(_rows([first, *filled]))
    return written


def _field_columns(
    declarations: Iterable[ColumnDeclaration], rows: Sequence[Any], spec: type[Any], writer: _CellWriter
) -> list[_WrittenColumn]:
    return [
        writer.column(declaration, (getattr(row, declaration.field) for row in rows), spec)
        for declaration in declarations
        if declaration.is_written
    ]


def _routing_columns(spec: ShopSpec, writer: _CellWriter) -> list[_WrittenColumn]:
    products = []
    labels = []
    operations = []
    options = []
    for product, route in spec.routings.items():
        for label, operation in route.items():
            for option in operation.options:
                products.append(product)
                labels.append(label)
                operations.append(operation)
                options.append(option)
    # Every row needs some time, so one column has its zeros written out.
    main_role = "time per piece" if any(option.time_per_piece for option in options) else "time per lot"
    main_heading = writer.heading(main_role, CellKind.PROCESSING_TIME)
    amounts = [
        _WrittenColumn(heading, [cell or 0 for cell in cells] if heading == main_heading else cells)
        for heading, cells in _field_columns(OPTION_COLUMNS, options, OptionSpec, writer)
    ]
    return [
        _WrittenColumn("product", products),
        _WrittenColumn("operation", labels),
        _WrittenColumn("machine", [as_list([option.machine]) for option in options]),
        *amounts,
        *_field_columns(OPERATION_COLUMNS, operations, OperationSpec, writer),
        *_field_columns(NEED_COLUMNS, options, OptionSpec, writer),
    ]


def _setting_columns(spec: ShopSpec, *, with_start: bool) -> list[_WrittenColumn]:
    settings: dict[str, Value] = {}
    if spec.start and with_start:
        settings["start"] = spec.start
    if spec.objectives:
        settings["objectives"] = ",".join(spec.objectives)
    return [_WrittenColumn("setting", list(settings)), _WrittenColumn("value", list(settings.values()))]


def _spread(column: _WrittenColumn, owners: Sequence[int]) -> _WrittenColumn:
    """From a cell for each job, operation or machine to a cell for each row, whose `owners` those are."""
    return _WrittenColumn(column.heading, [column.cells[owner] for owner in owners])


def _rows(columns: Sequence[_WrittenColumn]) -> Iterator[tuple[Value, ...]]:
    yield tuple(column.heading for column in columns)
    yield from zip(*(column.cells for column in columns), strict=True)
