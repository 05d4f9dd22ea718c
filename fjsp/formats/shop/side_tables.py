"""The tables beside the routings, as records: orders, machines, changeovers, shifts, downtime and settings."""

from collections.abc import Sequence
from difflib import get_close_matches

from fjsp.errors import InputError
from fjsp.formats.columns.columns import Columns
from fjsp.formats.columns.naming import required_names
from fjsp.formats.grid.table import Column
from fjsp.formats.shop.routings import agreed
from fjsp.formats.shop.spelling import Spelling
from fjsp.formats.shop.values import Values
from fjsp.formats.text.calendar_words import weekday_lists
from fjsp.formats.text.cells import fold
from fjsp.formats.text.dates import time_of_day
from fjsp.formats.text.headings import parse_heading
from fjsp.messages import quoted, suggestion, unknown
from fjsp.model.objectives import parse_objectives
from fjsp.model.scale import Number
from fjsp.model.specs import ChangeoverSpec, ClosureSpec, MachineSpec, OrderSpec, ShiftSpec

ORDER_FACTS = ("quantity", "release", "due", "weight")
_SETTINGS = ("start", "objectives")
_EVERYONE = ("*", "all", "any", "-")
_BREAKS = ("break", "lunch", "pause")


def orders_of(columns: Columns, values: Values, products: Spelling) -> list[OrderSpec]:
    names, rows = _distinct(columns.get("order") or columns["product"], "order"), len(columns.table.body)
    known = Spelling(names)
    facts = {role: values.of(columns.get(role), rows) for role in ORDER_FACTS}
    _require_quantities(columns, facts["quantity"])
    orders = []
    for row, (name, product, after) in enumerate(
        zip(names, columns.names("product"), columns.names("after"), strict=True)
    ):
        made = products.find(product or name) or product
        given = {role: found[row] for role, found in facts.items() if found[row] is not None}
        order = OrderSpec(name, "" if made == name else made, after=known.listed(after), line=columns.table.lines[row])
        orders.append(order._replace(**given))  # type: ignore[arg-type]
    return orders


def flat_orders(columns: Columns, jobs: Sequence[str], values: Values, roles: Sequence[str]) -> list[OrderSpec]:
    """The orders of one flat export, which repeats them on each job's rows."""
    facts = {role: agreed(columns[role], values.of(columns[role]), jobs, str) for role in roles}
    if "quantity" in roles:
        _require_quantities(columns, values.of(columns["quantity"]))
    lines = dict(zip(reversed(jobs), reversed(columns.table.lines), strict=True))
    return [
        OrderSpec(job, line=lines[job])._replace(**{role: found[job] for role, found in facts.items() if job in found})
        for job in dict.fromkeys(jobs)
    ]


def machines_of(columns: Columns, values: Values, calendars: Spelling, families: Spelling) -> list[MachineSpec]:
    names = _distinct(columns["machine"], "machine")
    groups = map(Spelling(names).of, columns.names("group"))
    rates = values.hourly(columns["rate"]) if "rate" in columns else [None] * len(names)
    named = (map(calendars.of, columns.names("calendar")), map(families.of, columns.names("family")))
    return list(map(MachineSpec, names, groups, rates, named[0], named[1], columns.table.lines))


def changeovers_of(columns: Columns, values: Values, machines: Spelling, families: Spelling) -> list[ChangeoverSpec]:
    sides = []
    for role in ("from", "to"):
        names = required_names(columns[role], f"family to change {role}")
        spelled = {
            name: families.find(name) or ("*" if fold(name) in _EVERYONE else name) for name in dict.fromkeys(names)
        }
        for name in [name for name, found in spelled.items() if found != "*" and not families.find(name)][:3]:
            cause = f"no operation or machine has the family {quoted(name)}{suggestion(name, families.names)}"
            columns.source.warn(f"{cause}, so its changeovers are never needed", columns.table.lines[names.index(name)])
        sides.append([spelled[name] for name in names])
    times, costs = _required(columns["time"], values), values.of(columns.get("cost"), len(sides[0]))
    return list(map(ChangeoverSpec, _scopes(columns, machines), sides[0], sides[1], times, costs, columns.table.lines))


def shifts_of(columns: Columns) -> list[ShiftSpec]:
    calendars, texts = map(Spelling().of, required_names(columns["calendar"], "calendar")), columns.names("days")
    days = weekday_lists(texts)
    shifts = []
    for row, (calendar, period) in enumerate(zip(calendars, columns.names("period"), strict=True)):
        line = columns.table.lines[row]
        if not (listed := days[texts[row]]):
            cause = f"expected days such as Mon-Fri, Sat or 1-5, with Monday as 1, but found {quoted(texts[row])}"
            raise columns.source.error(cause, line)
        edges = []
        for column in (columns["from"], columns["to"]):
            try:
                edges.append(time_of_day(str(column.cells[row])))
            except ValueError as error:
                raise columns.source.error(
                    f"{quoted(column.cells[row])} under {quoted(column.heading.text)} {error}", line
                ) from None
        if fold(period) not in _BREAKS:
            shifts.append(ShiftSpec(calendar, listed, edges[0], edges[1], line))
    return shifts


def downtime_ends(columns: Columns) -> Column:
    """A closure with no end lasts for the day on which it begins, as a holiday does."""
    begins, ends = columns["from"], columns.get("to") or columns["from"]
    return ends._replace(cells=[end or begin for begin, end in zip(begins.cells, ends.cells, strict=True)])


def downtime_of(columns: Columns, ends: Column, values: Values, machines: Spelling) -> list[ClosureSpec]:
    edges = (_required(column, values) for column in (columns["from"], ends))
    return list(map(ClosureSpec, _scopes(columns, machines), next(edges), next(edges), columns.table.lines))


def settings_of(columns: Columns) -> dict[str, Column]:
    """The one cell of each setting that has a value."""
    found: dict[str, Column] = {}
    for row, name in enumerate(columns.names("setting")):
        line, key = columns.table.lines[row], "start" if parse_heading(name).meaning == "start" else fold(name)
        key = "objectives" if key == "objective" else key
        if key in found or (key not in _SETTINGS and get_close_matches(key, _SETTINGS)):
            raise columns.source.error(
                f"{key} is set twice" if key in found else unknown("setting", name, _SETTINGS), line
            )
        if key not in _SETTINGS:
            columns.source.warn(f"ignored the {unknown('setting', name, _SETTINGS)}", line)
        elif columns["value"].cells[row]:
            found[key] = columns["value"].take([row])
    return found


def objectives_of(column: Column) -> tuple[str, ...]:
    try:
        return parse_objectives(str(column.cells[0]).replace(";", ","))
    except InputError as error:
        raise column.error(error.cause, column.cells[0]) from None


def _distinct(column: Column, what: str) -> list[str]:
    names, first = required_names(column, what), dict[str, int]()
    for name, line in zip(names, column.lines, strict=True):
        if (earlier := first.setdefault(fold(name), line)) != line:
            raise column.source.error(f"the {what} {quoted(name)} is also on line {earlier}", line)
    return names


def _scopes(columns: Columns, machines: Spelling) -> list[str]:
    """Each row's machine or group, or "" for all."""
    names = columns.names("machine")
    spelled = {name: machines.find(name) or ("" if fold(name) in _EVERYONE else name) for name in set(names)}
    return [spelled[name] for name in names]


def _required(column: Column, values: Values) -> list[Number]:
    found = values.of(column)
    if None in found:
        raise column.source.error(
            f"the cell under {quoted(column.heading.text)} is empty", column.lines[found.index(None)]
        )
    return [number or 0 for number in found]


def _require_quantities(columns: Columns, quantities: Sequence[Number | None]) -> None:
    if 0 in quantities:
        raise columns.source.error(
            "the quantity is 0; remove an order that needs no work", columns.table.lines[quantities.index(0)]
        )
