"""Telling the benchmark formats apart. They start alike, so each is tried, and just one must make sense."""

from collections.abc import Callable, Mapping, Sequence
from functools import partial

from fjsp.errors import InputError
from fjsp.formats.benchmarks.dag import read_dag
from fjsp.formats.benchmarks.fjs import read_fjs
from fjsp.formats.benchmarks.fjsw import read_fjsw
from fjsp.formats.benchmarks.job_shop import read_job_shop
from fjsp.formats.benchmarks.matrix import read_matrix
from fjsp.formats.benchmarks.taillard import is_caption, read_taillard
from fjsp.formats.benchmarks.tokens import TextLine
from fjsp.formats.benchmarks.unsupported import refuse_swapped_counts
from fjsp.formats.source import Source
from fjsp.model.instance import Instance
from fjsp.results.stored_shop import fingerprint_of

BENCHMARK_READERS: dict[str, Callable[[Source, Sequence[TextLine]], Instance]] = {
    "fjs": read_fjs,
    "fjsw": read_fjsw,
    "jsp": read_job_shop,
    "taillard": read_taillard,
    "matrix": read_matrix,
    "dag": read_dag,
}
# Almost any even run of small numbers is some job shop, a damaged .fjs included. So only the classic shape is guessed.
_GUESSING_READERS = BENCHMARK_READERS | {"jsp": partial(read_job_shop, rectangular=True)}
_FLEXIBLE_FORMATS = ("fjs", "fjsw")  # published files with workers are often named .fjs too
_PREAMBLE_LINES = 100  # of prose, that may stand before a benchmark's numbers


def has_numbers(lines: Sequence[TextLine]) -> bool:
    """Whether a line of nothing but numbers comes early, as in every benchmark."""
    return any(line.is_numeric for line in lines[:_PREAMBLE_LINES])


def read_guessed(source: Source, lines: Sequence[TextLine]) -> tuple[str, Instance]:
    """The one format in which a file makes sense, and its instance. A file named .fjs or .fjsw must be either."""
    named = source.path.suffix.lower().removeprefix(".")
    is_named_fjs = named in _FLEXIBLE_FORMATS
    trials = {format: source.for_trial() for format in _GUESSING_READERS}
    instances: dict[str, Instance] = {}
    errors: dict[str, InputError] = {}
    for format in sorted(_GUESSING_READERS, key=lambda format: not (is_named_fjs and format == named)):
        try:
            instances[format] = _GUESSING_READERS[format](trials[format], lines)
        except InputError as error:
            errors[format] = error
        if is_named_fjs and format in _FLEXIBLE_FORMATS and format in instances:
            break
    if not instances or (is_named_fjs and instances.keys().isdisjoint(_FLEXIBLE_FORMATS)):
        refuse_swapped_counts(source, lines)
        raise _refusal(source, lines, errors, readable_as=list(instances), named=named if is_named_fjs else None)
    if len({fingerprint_of(instance) for instance in instances.values()}) > 1:
        raise source.error(f"makes sense as {' and as '.join(instances)}", advice="say which with --format")
    format = next(iter(instances))
    source.warnings.extend(trials[format].warnings)
    source.findings.details.update(trials[format].findings.details)
    return format, instances[format]


def _refusal(
    source: Source,
    lines: Sequence[TextLine],
    errors: Mapping[str, InputError],
    *,
    readable_as: Sequence[str],
    named: str | None,
) -> InputError:
    """The error of the format that the file was most likely meant to be in."""
    if named and not readable_as:
        return errors[named]
    format = named or _likeliest_format(lines)
    advice = f"--format {readable_as[0]} would read it" if readable_as else "--format names another"
    error = source.error(f"{errors[format].cause} (read as {format}; {advice})", errors[format].line)
    error.advice = advice
    return error


def _likeliest_format(lines: Sequence[TextLine]) -> str:
    """Which format a damaged file was meant to be in, going by the shape of its first lines."""
    if any(map(is_caption, lines[:3])):
        return "taillard"
    header, *rows = [line for line in lines[:_PREAMBLE_LINES] if line.is_numeric][:3]
    if not rows:
        return "fjs"
    if header.width == 1 and rows[0].width == 1:
        return "matrix"
    if header.width == 3 and rows[0].width in (2, 3):
        return "dag"
    if header.width == 2:
        _, machines = header.text.split()
        if any(f"{row.width / 2:g}" == machines for row in rows):
            return "jsp"
        if all(str(row.width) == machines for row in rows):
            return "taillard"
    return "fjs"
