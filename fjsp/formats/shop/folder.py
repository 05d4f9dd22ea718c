"""Finding a shop's tables among the files of a folder."""

from dataclasses import replace

from fjsp.formats.grid.delimited import text_table
from fjsp.formats.grid.table import Table
from fjsp.formats.grid.workbook import Workbook
from fjsp.formats.shop.candidates import FoundTable, kinds_by_name, note_unread, tables_by_kind
from fjsp.formats.shop.kinds import side_kinds
from fjsp.formats.shop.routings_choice import choose_routings
from fjsp.formats.source import Source, read_bytes
from fjsp.messages import listing, quoted

_SUFFIXES = (".csv", ".tsv", ".xlsx")
_HIDDEN_PREFIXES = (".", "~$")  # the second is Excel's lock file


def folder_tables(source: Source) -> dict[str, list[Table]]:
    """The tables in a folder, by kind."""
    try:
        paths = sorted(source.path.iterdir())
    except OSError as error:
        raise source.error(f"cannot be read: {error.strerror}") from None
    candidates = [
        FoundTable(path.name, replace(source, path=path, given_title=path.stem, is_only_table=False), _table)
        for path in paths
        if path.suffix.lower() in _SUFFIXES and not path.name.startswith(_HIDDEN_PREFIXES)
    ]
    has_named_routings = any(candidate.named_kind == "routings" for candidate in candidates)
    if not has_named_routings and any(path.name == "result.json" for path in paths):
        raise source.error("is a run's folder", advice="expected the shop")
    kinds = _kinds_by_content(source, candidates) if source.options.infers else kinds_by_name(source, candidates)
    if "routings" not in kinds.values():
        raise source.error("is a folder with no routings.csv, and no other table of jobs with their machines and times")
    unread = [candidate for candidate in candidates if candidate not in kinds]
    note_unread(source, unread)
    names = [quoted(candidate.name) for candidate in unread if not candidate.given_kind]
    if names:
        source.warn(f"did not read {listing(names)}, as no table of a shop has such a name or such columns")
    return tables_by_kind(kinds, is_only_table=False)


def _kinds_by_content(source: Source, candidates: list[FoundTable]) -> dict[FoundTable, str]:
    best = choose_routings(candidates)
    if len(best) > 1:
        cause = f"more than one file could hold the routings: {listing(quoted(candidate.name) for candidate in best)}"
        raise source.error(cause, advice="rename one, or choose one with --column FILE:table=routings")
    return {best[0]: "routings"} | side_kinds(best[0], candidates) if best else {}


def _table(file: Source) -> Table:
    source = replace(file, data=read_bytes(file.path))
    if not source.is_workbook:
        return text_table(source)
    book = Workbook(source)
    name = book.choose(lambda _, meanings: len(meanings))
    others = [quoted(other) for other in book.meanings if other != name]
    if others and not source.options.sheet:
        source.warn(f"read the sheet {quoted(name)}, and not {listing(others)}; in a folder, each file is one table")
    return book.table(name)
