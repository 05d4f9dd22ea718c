"""Files that are not ours, but common enough to be named for what they are."""

import re
from collections.abc import Sequence

from fjsp.formats.benchmarks.tokens import TextLine, is_numeric, width
from fjsp.messages import listing

_SAMPLE = 2**16
_SIGNS = {
    r"^[ \t]*\w+\s*=\s*(?:array\dd\(|\[\|)": "is MiniZinc data",
    r"^[ \t]*(?:param|set)\s[^\n]*:=": "is AMPL data",
    r"^[ \t]*\w+\s*=\s*[\[{<\d][^=]{0,9999};": "is data for a model in MiniZinc or OPL",
    r"\A\s*<(?:\?xml|!doctype|html)": "is XML or a web page",
    r"^[ \t]*\+?[-=]{3,}(?:[ +]+[-=]{3,})+\+?[ \t\r]*$": "is a table laid out with spaces and rules",
}


def stranger(text: str) -> str | None:
    """Why a text is no shop of ours, if its kind shows."""
    for sign, kind in _SIGNS.items():
        if re.search(sign, text[:_SAMPLE], re.MULTILINE | re.IGNORECASE):
            return (
                f"{kind}, which mohea does not read; save it as CSV with the columns job, operation, machine and time"
            )
    return None


def collection(text: str) -> str | None:
    """The OR-Library names each instance of a file, and Taillard repeats his caption."""
    start = text[: _SAMPLE << 4]
    names = re.findall(r"(?im)^[ \t]*instance[ \t]+([\w.-]+)[ \t\r]*$", start)
    captions = re.findall(r"(?im)^[ \t]*(?:nb|number) of jobs", start)
    return as_collection(names or [f"no. {number + 1}" for number in range(len(captions))])


def as_collection(names: Sequence[str]) -> str | None:
    if len(names) < 2:
        return None
    return f"is a collection of {len(names)} instances: {listing(names)}; save the one that you want in its own file"


def swapped_counts(lines: Sequence[TextLine]) -> str | None:
    """A job shop whose first line gives machines and then jobs."""
    header, *jobs = [line for line in lines[:100_000] if is_numeric(line[1])] or [(0, "")]
    counts = header[1].split(None, 2)
    if len(counts) != 2 or counts[0] == counts[1] or not all(count.isdecimal() for count in counts):
        return None
    machines, job_count = map(int, counts)
    as_pairs = len(jobs) == job_count and all(width(line) == 2 * machines for line in jobs)
    as_matrices = len(jobs) == 2 * job_count and all(width(line) == machines for line in jobs)
    if not as_pairs and not as_matrices:
        return None
    return (
        f"is a job shop with its two counts swapped: it says {machines} jobs and {job_count} machines, but lists "
        f"{job_count} jobs of {machines} operations; make this line {job_count} {machines}"
    )
