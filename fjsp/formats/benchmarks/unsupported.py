"""Refusing files that are not ours, but common enough to be named for what they are."""

import re
from collections.abc import Sequence

from fjsp.formats.benchmarks.tokens import TextLine
from fjsp.formats.source import Source
from fjsp.messages import listing

_FOREIGN_SAMPLE = 2**16  # characters in which another format shows
_COLLECTION_SAMPLE = 2**20  # characters in which a second instance begins
_SAMPLE_LINES = 100_000
_FOREIGN_SIGNS = {
    r"^[ \t]*\w+\s*=\s*(?:array\dd\(|\[\|)": "is MiniZinc data",
    r"^[ \t]*(?:param|set)\s[^\n]*:=": "is AMPL data",
    r"^[ \t]*\w+\s*=\s*[\[{<\d][^=]{0,9999};": "is data for a model in MiniZinc or OPL",
    r"\A\s*<(?:\?xml|!doctype|html)": "is XML or a web page",
    r"^[ \t]*\+?[-=]{3,}(?:[ +]+[-=]{3,})+\+?[ \t\r]*$": "is a table laid out with spaces and rules",
}


def refuse_foreign_text(source: Source, text: str) -> None:
    """Refuse a text that shows the signs of a format which mohea does not read."""
    for sign, kind in _FOREIGN_SIGNS.items():
        if re.search(sign, text[:_FOREIGN_SAMPLE], re.MULTILINE | re.IGNORECASE):
            advice = "save it as CSV with the columns job, operation, machine and time"
            raise source.error(f"{kind}, which mohea does not read", advice=advice)


def refuse_collection(source: Source, text: str) -> None:
    """Refuse a text of several instances. The OR-Library names each of them, and Taillard repeats his caption."""
    sample = text[:_COLLECTION_SAMPLE]
    names = re.findall(r"(?im)^[ \t]*instance[ \t]+([\w.-]+)[ \t\r]*$", sample)
    captions = re.findall(r"(?im)^[ \t]*(?:nb|number) of jobs", sample)
    require_one_instance(source, names or [f"no. {number}" for number, _ in enumerate(captions, start=1)])


def require_one_instance(source: Source, names: Sequence[str]) -> None:
    """Refuse a file that names more than one instance."""
    if len(names) > 1:
        advice = "save the one that you want in its own file"
        raise source.error(f"is a collection of {len(names)} instances: {listing(names)}", advice=advice)


def refuse_swapped_counts(source: Source, lines: Sequence[TextLine]) -> None:
    """Refuse a job shop whose first line gives machines and then jobs."""
    numeric = [line for line in lines[:_SAMPLE_LINES] if line.is_numeric]
    if not numeric:
        return
    header, *rows = numeric
    counts = header.text.split(maxsplit=2)
    if len(counts) != 2 or counts[0] == counts[1] or not all(count.isdecimal() for count in counts):
        return
    machines, jobs = map(int, counts)
    fits_as_pairs = len(rows) == jobs and all(row.width == 2 * machines for row in rows)
    fits_as_matrices = len(rows) == 2 * jobs and all(row.width == machines for row in rows)
    if fits_as_pairs or fits_as_matrices:
        raise source.error(
            f"is a job shop with its two counts swapped: it says {machines} jobs and {jobs} machines, "
            f"but lists {jobs} jobs of {machines} operations",
            header.number,
            advice=f"make this line {jobs} {machines}",
        )
