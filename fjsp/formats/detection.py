"""Telling which format a file is in, and handing it to that format's reader."""

from collections.abc import Callable, Sequence
from functools import partial

from fjsp.errors import InputError
from fjsp.formats.assembly import built
from fjsp.formats.benchmarks.dag import read_dag
from fjsp.formats.benchmarks.fjs import read_fjs
from fjsp.formats.benchmarks.job_shop import read_job_shop
from fjsp.formats.benchmarks.json_shop import read_json
from fjsp.formats.benchmarks.matrix import read_matrix
from fjsp.formats.benchmarks.taillard import is_caption, read_taillard
from fjsp.formats.benchmarks.tokens import TextLine, is_numeric, text_lines, width
from fjsp.formats.benchmarks.unsupported import collection, stranger, swapped_counts
from fjsp.formats.grid.delimited import find_delimiter, read_delimited
from fjsp.formats.grid.encodings import decode, is_json
from fjsp.formats.grid.table import Table
from fjsp.formats.grid.workbook import Workbook
from fjsp.formats.shop.folder import folder_tables
from fjsp.formats.shop.sheets import workbook_tables
from fjsp.formats.shop.tables import records_of
from fjsp.formats.source import Source
from fjsp.messages import quoted, unknown
from fjsp.model.instance import Instance

_BENCHMARKS: dict[str, Callable[[Source, Sequence[TextLine]], Instance]] = {
    "fjs": read_fjs,
    "jsp": read_job_shop,
    "taillard": read_taillard,
    "matrix": read_matrix,
    "dag": read_dag,
}
# Almost any even run of small numbers is some job shop, a damaged .fjs included. So only the classic shape is guessed.
_GUESSES = _BENCHMARKS | {"jsp": partial(read_job_shop, rectangular=True)}
FORMATS = ("csv", "xlsx", *_BENCHMARKS, "json")
_PREAMBLE = 100  # lines of prose that may stand before a benchmark's numbers
_ALIASES = {"tsv": "csv", "fjsp": "fjs", "jssp": "jsp", "jobshop": "jsp", "job-shop": "jsp"}


def format_named(name: str | None) -> str | None:
    if name is None:
        return None
    if (format := _ALIASES.get(name.lower(), name.lower())) not in FORMATS:
        raise InputError(unknown("format", name, FORMATS))
    return format


def read_any(source: Source, format: str | None) -> tuple[str, Instance]:
    """The file's format and its instance. Content decides; a suffix only settles what content leaves open."""
    if source.path.is_dir():
        return "folder", built(source, records_of(source, folder_tables(source)))
    if format == "xlsx" or (source.is_workbook and format is None):
        return "xlsx", built(source, records_of(source, workbook_tables(Workbook(source))))
    text = decode(source)
    if format != "csv" and (cause := collection(text)):
        raise source.error(cause)
    if format in _BENCHMARKS:
        return format, _BENCHMARKS[format](source, text_lines(text))
    delimiter = find_delimiter(source, text, is_table=format == "csv")
    if format == "json" or (format is None and delimiter is None and is_json(text)):
        return "json", read_json(source, text)
    if format == "csv" or delimiter:
        return "csv", _read_table(read_delimited(source, text, delimiter))
    if cause := stranger(text):
        raise source.error(cause)
    lines = text_lines(text)
    if source.path.suffix.lower() == ".fjs" or any(is_numeric(line) for _, line in lines[:_PREAMBLE]):
        return _read_benchmark(source, lines)
    if delimiter := find_delimiter(source, text, is_table=True):
        return "csv", _read_table(read_delimited(source, text, delimiter))
    number, first = lines[0] if lines else (1, "only comments")
    raise source.error(
        "expected the headings job, operation, machine and time, with commas, semicolons or tabs between, "
        f"or a benchmark file that starts with numbers; found {quoted(first)}",
        number,
    )


def _read_table(table: Table) -> Instance:
    return built(table.source, records_of(table.source, {"routings": table}))


def _read_benchmark(source: Source, lines: Sequence[TextLine]) -> tuple[str, Instance]:
    """These formats start alike, so each is tried, and the file must make sense in just one way."""
    is_named_fjs = source.path.suffix.lower() == ".fjs"
    read: dict[str, tuple[Source, Instance]] = {}
    errors: dict[str, InputError] = {}
    for format, reader in _GUESSES.items():
        try:
            read[format] = (trial := source.for_trial(), reader(trial, lines))
        except InputError as error:
            errors[format] = error
        if is_named_fjs and "fjs" in read:
            break
    if not read or (is_named_fjs and "fjs" not in read):
        if cause := swapped_counts(lines):
            raise source.error(cause, next(number for number, line in lines if is_numeric(line)))
        format = "fjs" if is_named_fjs else _likeliest(lines)
        other = f"--format {next(iter(read))} would read it" if read else "--format names another"
        note = "" if is_named_fjs and not read else f" (read as {format}; {other})"
        raise source.error(errors[format].cause + note, errors[format].line)
    if len({instance.fingerprint for _, instance in read.values()}) > 1:
        raise source.error(f"makes sense as {' and as '.join(read)}; say which with --format")
    format, (trial, instance) = next(iter(read.items()))
    source.warnings.extend(trial.warnings)
    source.details.update(trial.details)
    return format, instance


def _likeliest(lines: Sequence[TextLine]) -> str:
    """Which format a damaged file was meant to be in, going by the shape of its first lines."""
    if any(map(is_caption, lines[:3])):
        return "taillard"
    numeric = [line for line in lines[:_PREAMBLE] if is_numeric(line[1])]
    header, *widths = map(width, numeric[:3])
    machines = numeric[0][1].split()[-1]
    if header == 1 and widths[:1] == [1]:
        return "matrix"
    if header == 3 and widths[:1] in ([2], [3]):
        return "dag"
    if header == 2 and machines in (f"{count / 2:g}" for count in widths):
        return "jsp"
    return "taillard" if header == 2 and widths and all(str(count) == machines for count in widths) else "fjs"
