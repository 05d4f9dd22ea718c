"""Finding a shop's tables among the files of a folder."""

from dataclasses import replace

from fjsp.formats.grid.delimited import find_delimiter, read_delimited
from fjsp.formats.grid.encodings import decode
from fjsp.formats.grid.table import Table
from fjsp.formats.grid.workbook import Workbook
from fjsp.formats.shop.sheets import kinds_of
from fjsp.formats.source import Source, read_bytes
from fjsp.messages import listing, quoted

_SUFFIXES = (".csv", ".tsv", ".xlsx")


def folder_tables(source: Source) -> dict[str, Table]:
    try:
        files = {path.name: path for path in sorted(source.path.iterdir()) if not path.name.startswith((".", "~$"))}
    except OSError as error:
        raise source.error(f"cannot be read: {error.strerror}") from None
    names = [name for name, path in files.items() if path.suffix.lower() in _SUFFIXES]
    kinds = kinds_of(source, {name: files[name].stem for name in names})
    if "routings" not in kinds:
        is_run = "result.json" in files
        raise source.error("is a run's folder; expected the shop" if is_run else "is a folder with no routings.csv")
    if others := [name for name in names if name not in kinds.values()]:
        source.warn(f"did not read {listing(map(quoted, others))}, as no table of a shop has such a name")
    return {
        kind: _table(replace(source, path=files[name], data=read_bytes(files[name]), is_one_table=False))
        for kind, name in kinds.items()
    }


def _table(source: Source) -> Table:
    if source.is_workbook:
        book = Workbook(source)
        return book.table(book.choose(lambda _, meanings: len(meanings)))
    text = decode(source)
    return read_delimited(source, text, find_delimiter(source, text, is_table=True))
