"""The sheets or files that may be a shop's tables. kinds.py tells which is which."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property

from fjsp.errors import InputError
from fjsp.formats.columns.columns import Columns
from fjsp.formats.columns.cued_roles import topic_in
from fjsp.formats.columns.given_roles import obey_overrides
from fjsp.formats.columns.roles import choose_roles
from fjsp.formats.columns.schemas import FLAT_ROUTINGS, IGNORE, SCHEMAS
from fjsp.formats.grid.table import Table
from fjsp.formats.overrides import TABLE
from fjsp.formats.shop.changeover_shapes import as_rows
from fjsp.formats.shop.links import keys_in
from fjsp.formats.source import Source
from fjsp.formats.text.cells import fold
from fjsp.formats.text.cues import cued
from fjsp.formats.text.headings import table_kind
from fjsp.messages import quoted, unknown

_SAMPLE_ROWS = 300  # on which a table's roles are tried


@dataclass(eq=False)
class FoundTable:
    """A sheet or a file that may be one of the shop's tables."""

    name: str  # as messages call it
    source: Source
    load: Callable[[Source], Table]
    _trials: dict[str, Columns | None] = field(default_factory=dict)

    def __post_init__(self) -> None:
        self.source.findings.titles.append(self.source.title)

    @cached_property
    def named_kind(self) -> str | None:
        """The kind of table whose very name it has."""
        return table_kind(self.source.title)

    @cached_property
    def cue(self) -> str | None:
        """What its name is about."""
        return self.named_kind or cued("tables", self.source.title)

    @cached_property
    def given_kind(self) -> str | None:
        """What the user says that it is."""
        for override in self.source.options.overrides:
            if override.role == TABLE and fold(override.sheet) in (fold(self.name), fold(self.source.title)):
                kind = override.heading.casefold()
                if kind not in (*SCHEMAS, IGNORE):
                    raise InputError(f"{override.option}: {unknown('table', kind, [*SCHEMAS, IGNORE])}")
                self.source.findings.obeyed.add(override)
                return kind
        return None

    @cached_property
    def glance(self) -> Table | None:
        """Its table, with findings of its own, or None if it holds none."""
        try:
            return self.load(self.source.for_trial())
        except InputError:
            return None

    def table(self, *, is_only_table: bool) -> Table:
        """Its table, to be read. What was found at the first glance now counts."""
        source = replace(self.source, is_only_table=is_only_table)
        if "glance" not in vars(self) or self.glance is None:
            return self.load(source)
        seen = self.glance.source
        source.findings.warnings.extend(seen.findings.warnings)
        source.findings.details.update(seen.findings.details)
        return replace(self.glance, source=replace(seen, findings=source.findings, is_only_table=is_only_table))

    def tried_as(self, kind: str) -> Columns | None:
        """Its columns with the roles that they would have in one kind of table, or None if it cannot be one."""
        if kind not in self._trials:
            try:
                self._trials[kind] = self._tried_as(kind)
            except InputError:
                self._trials[kind] = None
        return self._trials[kind]

    def _tried_as(self, kind: str) -> Columns | None:
        if self.glance is None:
            return None
        table = as_rows(self.glance.for_trial()) if kind == "changeovers" else self.glance
        sample = table.with_body(table.body[:_SAMPLE_ROWS]).for_trial()
        columns = Columns(sample, FLAT_ROUTINGS if kind == "routings" else SCHEMAS[kind])
        obey_overrides(columns)
        choose_roles(columns)
        return Columns(table, columns.schema, columns.roles, derived=columns.derived)


def kinds_by_name(source: Source, candidates: Sequence[FoundTable]) -> dict[FoundTable, str]:
    """The kind of each table that has the very name of one. No two may have the same."""
    holders: dict[str, FoundTable] = {}
    for candidate in candidates:
        kind = candidate.named_kind
        if kind and holders.setdefault(kind, candidate) is not candidate:
            cause = f"both {quoted(holders[kind].name)} and {quoted(candidate.name)} could hold the {kind}"
            raise source.error(cause, advice="rename one")
    return {candidate: kind for kind, candidate in holders.items()}


def tables_by_kind(kinds: Mapping[FoundTable, str], *, is_only_table: bool) -> dict[str, list[Table]]:
    tables: dict[str, list[Table]] = {}
    for candidate, kind in kinds.items():
        tables.setdefault(kind, []).append(candidate.table(is_only_table=is_only_table))
    return tables


def note_unread(source: Source, unread: Sequence[FoundTable]) -> None:
    """Keep those tables in sight that were not read, unless they are plainly notes or plans."""
    for candidate in unread:
        table = candidate.glance
        is_empty = table is not None and (not table.body or len(table.columns) < 2)
        is_plan = table is not None and {"start", "operation", "machine"} <= set(map(topic_in, table.columns))
        if not (is_empty or is_plan or candidate.cue == "aside" or candidate.given_kind == IGNORE):
            source.findings.left_out.append(f"the table {quoted(candidate.name)}")
            source.findings.unread_names |= keys_in(*table.columns) if table else set()
