"""Telling what each sheet or file beside the routings is. Its name is only one piece of evidence."""

from collections.abc import Sequence
from functools import cached_property

from fjsp.formats.columns.cell_kinds import holds_dates, holds_flags, holds_keys
from fjsp.formats.columns.columns import Columns
from fjsp.formats.columns.cued_roles import follow_cues, topic_in
from fjsp.formats.columns.evidence import samples_of
from fjsp.formats.columns.schemas import IGNORE, TIME_ON
from fjsp.formats.shop.candidates import FoundTable
from fjsp.formats.shop.changeover_shapes import supply_sides
from fjsp.formats.shop.links import (
    JOB_TOPICS,
    MACHINE_TOPICS,
    are_distinct,
    column_with,
    keys_in,
    listed_keys_in,
    mostly_in,
)
from fjsp.formats.shop.resource_tables import holds_resources
from fjsp.formats.shop.routings_choice import are_options_of
from fjsp.formats.text.cells import fold
from fjsp.formats.text.cues import cued

_KINDS_BY_CUE = {"breaks": "shifts", "alternatives": "options"}
_UNNAMED_ORDER = ("changeovers", "options", "shifts", "downtime", "machines", "orders", "products", "settings")
# What else a table may be that has the very name of one kind.
_RELATED_KINDS = {
    "routings": ("options", "products"),
    "machines": ("options",),
    "shifts": ("downtime",),
    "downtime": ("shifts",),
}


def side_kinds(routings: FoundTable, candidates: Sequence[FoundTable]) -> dict[FoundTable, str]:
    """The kind of each table beside the routings that has one."""
    judge = _Judge(routings, candidates)
    kinds = {candidate: judge.kind_of(candidate) for candidate in candidates if candidate is not routings}
    return {candidate: kind for candidate, kind in kinds.items() if kind}


class _Judge:
    """Tells the kinds of the tables beside some routings. One whose name says nothing must share names with those."""

    def __init__(self, routings: FoundTable, candidates: Sequence[FoundTable]) -> None:
        self._steps = routings.tried_as("routings")
        self._candidates = candidates

    def kind_of(self, candidate: FoundTable) -> str | None:
        if candidate.given_kind:
            return None if candidate.given_kind == IGNORE else candidate.given_kind
        has_machines = any(other.cue == "machines" for other in self._candidates if other is not candidate)
        if holds_resources(candidate, self._steps, self._machine_names, has_machines=has_machines):
            return "resources"
        named = candidate.named_kind
        if named:
            return self._kind_of_named(candidate, named)
        if candidate.cue in ("aside", "lookalike"):
            return None
        by_cue = _KINDS_BY_CUE.get(candidate.cue or "", candidate.cue)
        if by_cue in _UNNAMED_ORDER and self._holds(candidate, by_cue, has_name=True):
            return by_cue
        for kind in _UNNAMED_ORDER:
            if self._holds(candidate, kind, has_name=False):
                return kind
        return None

    def _kind_of_named(self, candidate: FoundTable, named: str) -> str | None:
        """A table with the very name of a kind is of that kind, unless it plainly holds a related one."""
        if named in ("shifts", "downtime") and self._holds(candidate, named, has_name=True):
            return named
        for kind in _RELATED_KINDS.get(named, ()):
            if self._holds(candidate, kind, has_name=named == "downtime"):
                return kind
        return None if named == "routings" else named

    def _has_other_machines(self, candidate: FoundTable) -> bool:
        return any(other.cue == "machines" for other in self._candidates if other is not candidate)

    def _holds(self, candidate: FoundTable, kind: str, *, has_name: bool) -> bool:
        columns = candidate.tried_as(kind)
        if columns is None:
            return False
        match kind:
            case "options":
                lacks_work = self._steps is not None and bool(self._steps.missing())
                return self._steps is not None and (has_name or lacks_work) and are_options_of(self._steps, candidate)
            case "changeovers":
                return self._holds_changeovers(candidate, columns, has_name=has_name)
            case "shifts":
                return self._holds_shifts(candidate, columns, has_name=has_name)
            case "downtime":
                return _holds_downtime(candidate, columns, has_name=has_name)
            case "machines":
                return self._holds_machines(candidate, columns, has_name=has_name)
            case "orders":
                return self._holds_orders(candidate, columns, has_name=has_name)
            case "products":
                return self._holds_products(candidate, columns)
        return not columns.missing() and len(columns.table.columns) == len(columns.roles)

    def _holds_changeovers(self, candidate: FoundTable, columns: Columns, *, has_name: bool) -> bool:
        if has_name:
            supply_sides(columns)
        if columns.missing() or not (holds_keys(columns["from"]) and holds_keys(columns["to"])):
            return False
        families = keys_in(columns["from"], columns["to"])
        if mostly_in(families, self._machine_names):
            return False  # times from one machine to another are for transport
        return has_name or self._is_named_elsewhere(candidate, families, ("family",))

    def _holds_shifts(self, candidate: FoundTable, columns: Columns, *, has_name: bool) -> bool:
        if columns.missing() or _is_about(columns, JOB_TOPICS):
            return False
        is_weekly = "days" in columns or "weekday" in columns
        if candidate.cue == "downtime":
            return is_weekly and "date" not in columns
        if has_name:
            return True
        if not self._has_other_machines(candidate) and self._holds(candidate, "machines", has_name=False):
            return False  # it is the machines, with their hours
        return is_weekly or any(cued("tables", text) == "shifts" for text in _headings(columns))

    def _holds_machines(self, candidate: FoundTable, columns: Columns, *, has_name: bool) -> bool:
        if _is_about(columns, JOB_TOPICS) and "machine" not in columns:
            return False
        names = self._machine_names
        index = column_with(enumerate(columns.table.columns), names, MACHINE_TOPICS)
        if "machine" not in columns:
            return has_name and index is not None
        if has_name and not names:
            return are_distinct(columns["machine"])  # the steps may name its groups in a column that has no role yet
        if index is None and not self._is_named_elsewhere(candidate, keys_in(columns["machine"]), MACHINE_TOPICS):
            return False
        if not are_distinct(columns["machine"]):  # it may give each machine several shifts
            return "calendar" in columns and not any(map(holds_dates, columns.table.columns))
        if has_name:
            return True
        is_complete = names <= keys_in(*columns.table.columns)
        return not _is_about(columns, JOB_TOPICS) and (is_complete or self._has_other_machines(candidate))

    def _holds_orders(self, candidate: FoundTable, columns: Columns, *, has_name: bool) -> bool:
        follow_cues(columns, ["order", "product"], takes_first=True)
        keys = columns.get("order") or columns.get("product")
        if keys is None or not (are_distinct(keys) or has_name):
            return False
        jobs = keys_in(self._steps.get("job")) if self._steps else set()
        is_linked = column_with(enumerate(columns.table.columns), jobs, JOB_TOPICS) is not None or any(
            self._is_named_elsewhere(candidate, keys_in(column), JOB_TOPICS)
            for column in (*columns.all("order"), *columns.all("product"))
        )
        if not is_linked or has_name or "due" in columns:
            return is_linked
        # Products with quantities may as well be the stock.
        has_own_names = "order" in columns and columns["order"].heading.meaning != "name"
        return has_own_names and (len(columns.roles) > 1 or keys_in(keys) == jobs)

    def _holds_products(self, candidate: FoundTable, columns: Columns) -> bool:
        if "product" not in columns or not are_distinct(columns["product"]):
            return False
        return self._is_named_elsewhere(candidate, keys_in(columns["product"]), JOB_TOPICS)

    @cached_property
    def _machine_names(self) -> set[str]:
        """The machines and groups that the routings name, or else their table of options."""
        steps = self._steps
        if steps is None:
            return set()
        if "machine" in steps or TIME_ON in steps:
            return listed_keys_in(*steps.all("machine")) | {fold(column.heading.name) for column in steps.all(TIME_ON)}
        options = (other.tried_as("options") for other in self._candidates if are_options_of(steps, other))
        return listed_keys_in(*(columns["machine"] for columns in options if columns))

    def _is_named_elsewhere(self, candidate: FoundTable, names: set[str], topics: Sequence[str]) -> bool:
        tables = (other.glance for other in self._candidates if other is not candidate)
        return any(column_with(enumerate(table.columns), names, topics) is not None for table in tables if table)


def _holds_downtime(candidate: FoundTable, columns: Columns, *, has_name: bool) -> bool:
    """Dates beside a machine may be shifts, a log or a plan too, so some word must say that they are closures."""
    if columns.missing():
        return False
    has_dates = holds_dates(columns.get("date") or columns["from"])
    if candidate.named_kind == "downtime":
        return has_dates or "days" not in map(topic_in, columns.table.columns)
    if not has_dates:
        return False
    if any(holds_flags(column) for _, column in columns.free()):
        return False  # some of its dates may be working days
    if not has_name and _is_about(columns, JOB_TOPICS):
        return False
    cells = (str(cell) for _, column in columns.free() for cell in samples_of(column))
    return has_name or any(cued("tables", text) == "downtime" for text in (*_headings(columns), *cells))


def _is_about(columns: Columns, topics: Sequence[str]) -> bool:
    return any(topic_in(column) in topics for _, column in columns.free())


def _headings(columns: Columns) -> list[str]:
    return [heading.text for heading in columns.table.headings]
