"""Telling which of a shop's tables each sheet or file is. Its name is only one piece of evidence."""

from collections.abc import Sequence
from functools import cached_property
from typing import NamedTuple

from fjsp.formats.columns.cell_kinds import holds_dates, holds_flags, holds_keys
from fjsp.formats.columns.columns import Columns
from fjsp.formats.columns.cued_roles import follow_cues, topic_in
from fjsp.formats.columns.evidence import samples_of
from fjsp.formats.columns.schemas import IGNORE, PROCESSING_TIMES, TIME_ON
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
    step_keys,
)
from fjsp.formats.text.cells import fold
from fjsp.formats.text.cues import cued

_KINDS_BY_CUE = {"breaks": "shifts", "alternatives": "options"}
_UNNAMED_ORDER = ("changeovers", "options", "shifts", "downtime", "machines", "orders", "products", "settings")
# What else a table may be that has the very name of one kind.
_OTHER_KINDS = {"routings": ("options", "products"), "shifts": ("downtime",), "downtime": ("shifts",)}


class _RoutingsScore(NamedTuple):
    """How fit a table is to be the routings. Earlier fields count first."""

    is_named_and_has_steps: bool
    is_whole: bool  # by itself, or with a table of options
    is_named: bool
    is_favourite: bool
    has_operations: bool
    has_cue: bool
    is_orders_with_work: bool


def choose_routings(candidates: Sequence[FoundTable], favourite: FoundTable | None = None) -> list[FoundTable]:
    """The tables that are fittest to be the routings, if any is fit. A workbook's `favourite` wins over its equals."""
    given = [candidate for candidate in candidates if candidate.given_kind == "routings"]
    open_ones = [candidate for candidate in candidates if not candidate.given_kind]
    scores = {candidate: _routings_score(candidate, open_ones, favourite) for candidate in given or open_ones}
    best_score = max(scores.values(), default=())
    best = [candidate for candidate, score in scores.items() if score == best_score]
    return best if given or any(best_score) else []


def side_kinds(routings: FoundTable, candidates: Sequence[FoundTable]) -> dict[FoundTable, str]:
    """The kind of each table beside the routings that has one."""
    judge = _Judge(routings, candidates)
    kinds = {candidate: judge.kind_of(candidate) for candidate in candidates if candidate is not routings}
    return {candidate: kind for candidate, kind in kinds.items() if kind}


def _routings_score(
    candidate: FoundTable, others: Sequence[FoundTable], favourite: FoundTable | None
) -> _RoutingsScore:
    is_named = candidate.named_kind == "routings"
    may_be = candidate.named_kind in (None, "routings", "orders")
    columns = candidate.tried_as("routings") if may_be else None
    roles = set(columns.roles.values()) if columns else set()
    is_orders = candidate.cue == "orders"
    is_whole = columns is not None and not columns.missing() and not (is_orders and TIME_ON in roles)
    if columns and not is_whole and {"job", "operation"} <= roles:
        is_whole = any(_are_options_of(columns, other) for other in others if other is not candidate)
    has_work = not roles.isdisjoint({"machine", *PROCESSING_TIMES})
    return _RoutingsScore(
        is_named_and_has_steps=is_named and "job" in roles and not roles.isdisjoint({"operation", "machine", TIME_ON}),
        is_whole=is_whole and (candidate is favourite or candidate.cue != "downtime"),
        is_named=is_named,
        is_favourite=candidate is favourite
        and candidate.cue not in ("orders", "options")
        and (columns is None or not columns.missing()),
        has_operations=is_whole and "operation" in roles,
        has_cue=candidate.cue == "routings",
        is_orders_with_work=is_orders and has_work,
    )


def _are_options_of(steps: Columns, candidate: FoundTable) -> bool:
    options = candidate.tried_as("options") if candidate.named_kind in (None, "routings") else None
    return options is not None and not options.missing() and bool(step_keys(steps, options))


class _Judge:
    """Tells the kinds of the tables beside some routings. One whose name says nothing must share names with those."""

    def __init__(self, routings: FoundTable, candidates: Sequence[FoundTable]) -> None:
        self._steps = routings.tried_as("routings")
        self._routings = routings
        self._candidates = candidates

    def kind_of(self, candidate: FoundTable) -> str | None:
        if candidate.given_kind:
            return None if candidate.given_kind == IGNORE else candidate.given_kind
        named = candidate.named_kind
        if named:
            others = _OTHER_KINDS.get(named, ())
            if named != "routings" and (not others or self._holds(candidate, named, has_name=True)):
                return named
            found = (kind for kind in others if self._holds(candidate, kind, has_name=named == "downtime"))
            return next(found, None if named == "routings" else named)
        if candidate.cue in ("aside", "lookalike"):
            return None
        by_cue = _KINDS_BY_CUE.get(candidate.cue or "", candidate.cue)
        if by_cue in _UNNAMED_ORDER and self._holds(candidate, by_cue, has_name=True):
            return by_cue
        for kind in _UNNAMED_ORDER:
            if self._holds(candidate, kind, has_name=False):
                return kind
        return None

    def _holds(self, candidate: FoundTable, kind: str, *, has_name: bool) -> bool:
        columns = candidate.tried_as(kind)
        if columns is None:
            return False
        match kind:
            case "options":
                lacks_work = self._steps is not None and bool(self._steps.missing())
                return self._steps is not None and (has_name or lacks_work) and _are_options_of(self._steps, candidate)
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
        has_machines = any(other.cue == "machines" for other in self._candidates if other is not candidate)
        may_be_machines = not has_machines and self._holds(candidate, "machines", has_name=False)
        return not may_be_machines and (
            is_weekly or any(cued("tables", text) == "shifts" for text in _headings(columns))
        )

    def _holds_machines(self, candidate: FoundTable, columns: Columns, *, has_name: bool) -> bool:
        if _is_about(columns, JOB_TOPICS) and "machine" not in columns:
            return False
        names = self._machine_names
        index = column_with(enumerate(columns.table.columns), names, MACHINE_TOPICS)
        if "machine" not in columns:
            return has_name and index is not None
        is_linked = index is not None or self._is_named_elsewhere(
            candidate, keys_in(columns["machine"]), MACHINE_TOPICS
        )
        if not are_distinct(columns["machine"]):
            has_dates = any(map(holds_dates, columns.table.columns))
            return is_linked and "calendar" in columns and not has_dates
        is_complete = names <= keys_in(*columns.table.columns)
        has_other = any(other.cue == "machines" for other in self._candidates if other is not candidate)
        says_something = has_name or not _is_about(columns, JOB_TOPICS)
        return is_linked and says_something and (is_complete or has_name or has_other)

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
        has_own_names = "order" in columns and columns["order"].heading.meaning != "name"
        return is_linked and (
            has_name or "due" in columns or (has_own_names and (len(columns.roles) > 1 or keys_in(keys) == jobs))
        )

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
        options = (other.tried_as("options") for other in self._candidates if _are_options_of(steps, other))
        return listed_keys_in(*(columns["machine"] for columns in options if columns))

    def _is_named_elsewhere(self, candidate: FoundTable, names: set[str], topics: Sequence[str]) -> bool:
        tables = (other.glance for other in self._candidates if other is not candidate)
        return any(column_with(enumerate(table.columns), names, topics) is not None for table in tables if table)


def _holds_downtime(candidate: FoundTable, columns: Columns, *, has_name: bool) -> bool:
    """Dates beside a machine may be shifts, a log or a plan too, so some word must say that they are closures."""
    if columns.missing() or not holds_dates(columns.get("date") or columns["from"]):
        return (
            candidate.named_kind == "downtime"
            and not columns.missing()
            and "days" not in map(topic_in, columns.table.columns)
        )
    if candidate.named_kind == "downtime":
        return True
    if any(holds_flags(column) for _, column in columns.free()):
        return False  # some of its dates may be working days
    cells = (str(cell) for _, column in columns.free() for cell in samples_of(column))
    return has_name or any(cued("tables", text) == "downtime" for text in (*_headings(columns), *cells))


def _is_about(columns: Columns, topics: Sequence[str]) -> bool:
    return any(topic_in(column) in topics for _, column in columns.free())


def _headings(columns: Columns) -> list[str]:
    return [heading.text for heading in columns.table.headings]
