"""Telling which format a file is in, and handing it to that format's reader."""

from fjsp.errors import InputError
from fjsp.formats.assembly import built
from fjsp.formats.benchmarks.guessing import BENCHMARK_READERS, has_numbers, read_guessed
from fjsp.formats.benchmarks.json_shop import read_json
from fjsp.formats.benchmarks.tokens import TextLine, text_lines
from fjsp.formats.benchmarks.unsupported import refuse_collection, refuse_foreign_text
from fjsp.formats.grid.delimited import find_delimiter, read_delimited
from fjsp.formats.grid.encodings import decode, is_json
from fjsp.formats.grid.table import Table
from fjsp.formats.grid.workbook import Workbook
from fjsp.formats.shop.folder import folder_tables
from fjsp.formats.shop.sheets import workbook_tables
from fjsp.formats.shop.tables import spec_of
from fjsp.formats.source import Source
from fjsp.messages import quoted, unknown
from fjsp.model.instance import Instance

FORMATS = ("csv", "xlsx", *BENCHMARK_READERS, "json")
_ALIASES = {"tsv": "csv", "fjsp": "fjs", "jssp": "jsp", "jobshop": "jsp", "job-shop": "jsp"}


def format_named(name: str | None) -> str | None:
    """The one of `FORMATS` that a user means."""
    if name is None:
        return None
    format = _ALIASES.get(name.lower(), name.lower())
    if format not in FORMATS:
        raise InputError(unknown("format", name, FORMATS))
    return format


def read_any(source: Source, format: str | None) -> tuple[str, Instance]:
    """The file's format and its instance. Content decides; a suffix only settles what content leaves open."""
    if source.path.is_dir():
        return "folder", built(source, spec_of(source, folder_tables(source)))
    if format == "xlsx" or (source.is_workbook and format is None):
        return "xlsx", built(source, spec_of(source, workbook_tables(Workbook(source))))
    text = decode(source)
    if format == "csv":
        return "csv", _read_table(read_delimited(source, text, find_delimiter(source, text, is_table=True)))
    refuse_collection(source, text)
    if format is None:
        return _read_unknown_text(source, text)
    if format == "json":
        return "json", read_json(source, text)
    return format, BENCHMARK_READERS[format](source, text_lines(text))


def _read_unknown_text(source: Source, text: str) -> tuple[str, Instance]:
    """Known headings make a table. Rows of one length do so only if the text is nothing else."""
    delimiter = find_delimiter(source, text)
    if delimiter:
        return "csv", _read_table(read_delimited(source, text, delimiter))
    if is_json(text):
        return "json", read_json(source, text)
    refuse_foreign_text(source, text)
    lines = text_lines(text)
    if source.path.suffix.lower() in (".fjs", ".fjsw") or has_numbers(lines):
        return read_guessed(source, lines)
    delimiter = find_delimiter(source, text, is_table=True)
    if delimiter:
        return "csv", _read_table(read_delimited(source, text, delimiter))
    first = lines[0] if lines else TextLine(1, "only comments")
    raise source.error(
        "expected the headings job, operation, machine and time, with commas, semicolons or tabs between, "
        f"or a benchmark file that starts with numbers; found {quoted(first.text)}",
        first.number,
    )


def _read_table(table: Table) -> Instance:
    return built(table.source, spec_of(table.source, {"routings": [table]}))
