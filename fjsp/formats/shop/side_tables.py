"""The tables beside the routings, as specs.

Each function reads only the columns that need code of their own. `rows_of` reads the others by their declarations.
"""

from collections.abc import Mapping, Sequence
from typing import Any, TypeVar

from fjsp.formats import shop_columns
from fjsp.formats.columns.columns import Columns
from fjsp.formats.columns.naming import required_names
from fjsp.formats.declaration import ColumnDeclaration, TableDeclaration
from fjsp.formats.grid.table import Column
from fjsp.formats.shop.fields import FieldParser, agreed, specs_of
from fjsp.formats.shop.spelling import Spelling
from fjsp.formats.shop.statuses import down_rows
from fjsp.formats.shop.values import Values
from fjsp.formats.text.cells import fold
from fjsp.messages import listing, quoted, suggestion, unknown
from fjsp.model.scale import Number
from fjsp.model.specs import ANY_COUNT, ANY_COUNT_WORD, ANY_FAMILY, ChangeoverSpec, ClosureSpec, MachineSpec, OrderSpec

Named = TypeVar("Named", OrderSpec, MachineSpec)

_EVERYONE = ("*", "all", "any", "-")  # in place of a machine or a family
_MOST_UNUSED_FAMILIES = 3  # that get a warning, in each column


def rows_of(
    table: TableDeclaration, columns: Columns, parser: FieldParser, already_read: Mapping[str, Sequence[Any]]
) -> list[Any]:
    """A spec for each row of a table. `already_read` has the values of some fields."""
    assert table.spec
    fields = dict(already_read)
    for declaration in table.columns:
        if declaration.field and declaration.field not in fields and declaration.role in columns:
            fields[declaration.field] = parser.parse(columns[declaration.role], declaration.kind)
    return specs_of(table.spec, fields, columns.table.lines)


def orders_of(columns: Columns, parser: FieldParser, products: Spelling) -> list[OrderSpec]:
    """The orders. `products` are the names of the routings, which are called after a product or after an order."""
    names = _distinct_names(columns.get("order") or columns["product"], "order")
    if "quantity" in columns:
        _reject_zero_quantities(columns["quantity"], parser.values)
    made = []
    routings = []
    for name, typed, routing in zip(names, columns.names("product"), columns.names("routing"), strict=True):
        product = products.find(typed or name)
        own_routing = products.find(name) if not product and columns.source.options.infers else None
        routings.append(products.find(routing) or routing or own_routing or "")
        product = product or typed
        made.append("" if product == name else product)
    orders = Spelling(names)
    predecessors = list(map(orders.listed, columns.names("after")))
    fields: dict[str, Sequence[Any]] = {"name": names, "product": made, "routing": routings, "after": predecessors}
    return _without_repeats(rows_of(shop_columns.ORDERS, columns, parser, fields))


def flat_orders(
    columns: Columns, jobs: Sequence[str], parser: FieldParser, job_columns: Sequence[ColumnDeclaration]
) -> list[OrderSpec]:
    """The orders of one flat export, whose `job_columns` repeat them on each job's rows."""
    first_lines: dict[str, int] = {}
    for job, line in zip(jobs, columns.table.lines, strict=True):
        first_lines.setdefault(job, line)
    fields: dict[str, list[Any]] = {"name": list(first_lines)}
    for declaration in job_columns:
        column = columns[declaration.role]
        by_job = agreed(column, parser.parse(column, declaration.kind), jobs, str)
        fields[declaration.field] = list(map(by_job.get, first_lines))
    if "quantity" in fields:
        _reject_zero_quantities(columns["quantity"], parser.values)
    return specs_of(OrderSpec, fields, list(first_lines.values()))


def machines_of(columns: Columns, parser: FieldParser) -> list[MachineSpec]:
    names = _distinct_names(columns["machine"], "machine")
    spelling = Spelling(names)  # a group may be called after one of its machines
    groups = list(map(spelling.learn, columns.names("group")))
    machines = rows_of(shop_columns.MACHINES, columns, parser, {"name": names, "group": groups})
    for index in columns.positions("count"):
        for row, text in enumerate(columns.table.columns[index].names()):
            if text.casefold() == ANY_COUNT_WORD:
                machines[row] = machines[row]._replace(copies=ANY_COUNT)
    return _without_repeats(machines)


def with_statuses(
    columns: Columns, machines: Sequence[MachineSpec], downtime: Sequence[ClosureSpec]
) -> list[MachineSpec]:
    """The machines, with a count of 0 for each that is down. Downtime that holds at the start says more: until when."""
    status = columns["status"]
    names = columns.names("machine")
    down = {names[row] for row in down_rows(status)}
    down -= {closure.machine for closure in downtime if closure.begin <= 0 < closure.end}
    if down:
        shown = listing(name for name in names if name in down)
        status.source.warn(f"by {quoted(status.heading.text)}, these machines get no work: {shown}")
    return [machine._replace(copies=0) if machine.name in down else machine for machine in machines]


def reject_unknown_machines(options: Columns, machines: Spelling) -> None:
    """The builder would blame the step's line for a machine that a table of options names."""
    column = options["machine"]
    for cell in dict.fromkeys(column.names()):
        for name in machines.listed(cell):
            if not machines.find(name):
                column.reject_row(column.names().index(cell), unknown("machine", name, machines.names))


def changeovers_of(columns: Columns, parser: FieldParser, machines: Spelling, table: str) -> list[ChangeoverSpec]:
    """`table` is this one's key among the spec's places."""
    fields: dict[str, Sequence[Any]] = {
        "table": [table] * len(columns.table.body),
        "before": _changeover_families(columns["from"], "family to change from", parser.families),
        "after": _changeover_families(columns["to"], "family to change to", parser.families),
        "time": required_numbers(columns["time"], parser.values),
        "machine": scopes_of(columns, machines),
    }
    rules = rows_of(shop_columns.CHANGEOVERS, columns, parser, fields)
    known = {ANY_FAMILY, *parser.families.names}
    if not any(rule.before in known or rule.after in known for rule in rules):
        columns.source.findings.left_out.append(f"the table {quoted(columns.source.title)}")
    return rules


def _distinct_names(column: Column, what: str) -> list[str]:
    names = required_names(column, what)
    first_rows: dict[str, int] = {}
    for row, name in enumerate(names):
        first = first_rows.setdefault(fold(name), row)
        if first != row:
            column.reject_row(row, f"the {what} {quoted(name)} is also on line {column.lines[first]}")
    return names


def _without_repeats(specs: Sequence[Named]) -> list[Named]:
    """The first spec of each name. Any later one has been rejected."""
    first: dict[str, Named] = {}
    for spec in specs:
        first.setdefault(fold(spec.name), spec)
    return list(first.values())


def _changeover_families(column: Column, what: str, families: Spelling) -> list[str]:
    """Each row's family, as the routings spell it. One that nothing has gets a warning."""
    names = required_names(column, what)
    spelled = {name: families.find(name) for name in dict.fromkeys(names)}
    spelled |= {name: ANY_FAMILY for name, known in spelled.items() if not known and fold(name) in _EVERYONE}
    unused = [name for name, known in spelled.items() if not known]
    for name in unused[:_MOST_UNUSED_FAMILIES]:
        cause = f"no operation or machine has the family {quoted(name)}{suggestion(name, families.names)}"
        column.source.warn(f"{cause}, so its changeovers are never needed", column.lines[names.index(name)])
    return [spelled[name] or name for name in names]


def scopes_of(columns: Columns, machines: Spelling) -> list[str]:
    """Each row's machine or group, or "" for all."""

    def scope(name: str) -> str:
        known = machines.find(name)
        if known:
            return known
        return "" if fold(name) in _EVERYONE else name

    names = columns.names("machine")
    scopes = {name: scope(name) for name in set(names)}
    return [scopes[name] for name in names]


def required_numbers(column: Column, values: Values) -> list[Number]:
    numbers = values.of(column)
    for row, number in enumerate(numbers):
        if number is None:
            column.reject_row(row, f"the cell under {quoted(column.heading.text)} is empty")
    return [number or 0 for number in numbers]


def _reject_zero_quantities(column: Column, values: Values) -> None:
    for row, quantity in enumerate(values.of(column)):
        if quantity == 0:
            column.reject_row(row, "the quantity is 0", advice="remove an order that needs no work")
