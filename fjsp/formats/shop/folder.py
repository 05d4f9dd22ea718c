"""Finding a shop's tables among the files of a folder."""

from dataclasses import replace
from pathlib import Path

from fjsp.formats.grid.delimited import text_table
from fjsp.formats.grid.table import Table
from fjsp.formats.grid.workbook import Workbook
from fjsp.formats.shop.sheets import holders_by_kind
from fjsp.formats.source import Source, read_bytes
from fjsp.messages import listing, quoted

_SUFFIXES = (".csv", ".tsv", ".xlsx")
_HIDDEN_PREFIXES = (".", "~$")  # the second is Excel's lock file


def folder_tables(source: Source) -> dict[str, Table]:
    """The tables in a folder, by kind."""
    try:
        paths = sorted(source.path.iterdir())
    except OSError as error:
        raise source.error(f"cannot be read: {error.strerror}") from None
    stems = {
        path.name: path.stem
        for path in paths
        if path.suffix.lower() in _SUFFIXES and not path.name.startswith(_HIDDEN_PREFIXES)
    }
    files = holders_by_kind(source, stems)
    if "routings" not in files:
        if any(path.name == "result.json" for path in paths):
            raise source.error("is a run's folder", advice="expected the shop")
        raise source.error("is a folder with no routings.csv")
    unread = [name for name in stems if name not in files.values()]
    if unread:
        source.warn(f"did not read {listing(map(quoted, unread))}, as no table of a shop has such a name")
    return {kind: _table(source, source.path / name) for kind, name in files.items()}


def _table(folder: Source, path: Path) -> Table:
    source = replace(folder, path=path, data=read_bytes(path), is_only_table=False)
    if not source.is_workbook:
        return text_table(source)
    book = Workbook(source)
    return book.table(book.choose(lambda _, meanings: len(meanings)))
