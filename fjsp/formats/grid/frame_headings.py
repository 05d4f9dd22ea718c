"""The headings of a frame whose columns have several levels, as those of a pivot have."""

from collections import Counter
from collections.abc import Sequence
from itertools import chain

from fjsp.formats.grid.heading_rows import machine_heading
from fjsp.formats.source import Source
from fjsp.formats.text.headings import parse_heading
from fjsp.messages import quoted


def flat_headings(source: Source, labels: Sequence[object], level_names: Sequence[object]) -> list[object]:
    """One heading for each column: ("time", "M1") becomes "M1 time". A label that is no tuple stays as it is."""
    parts = {index: _parts(label) for index, label in enumerate(labels) if isinstance(label, tuple)}
    idle = _idle_parts([label for label in parts.values() if sum(map(bool, label)) > 1], level_names)
    telling = {index: [part for part in label if part and part not in idle] for index, label in parts.items()}
    uses = Counter(chain.from_iterable(telling.values()))
    headings = list(labels)
    for index, label in telling.items():
        if len(label) > 1 and not any(map(_is_amount, label)) and any(uses[part] > 1 for part in label):
            cause = f"the column {quoted(', '.join(label))} is neither a machine's time nor its cost"
            raise source.error(cause, 1, advice="give the table before the pivot, with a row for each machine")
        headings[index] = " ".join(sorted(label, key=_is_amount))
    return headings


def _parts(label: tuple[object, ...]) -> list[str]:
    """A label's texts. pandas calls a level that was empty in a file "Unnamed: 0_level_1"."""
    return ["" if str(part).startswith("Unnamed: ") else str(part) for part in label]


def _idle_parts(labels: Sequence[Sequence[str]], level_names: Sequence[object]) -> set[str]:
    """What all labels have on a level with no name, such as the "sum" of an aggregation, unless it is time or cost."""
    levels = [set(parts) for parts in zip(*labels, strict=False)]
    named = {level for level, name in enumerate(level_names) if name is not None}
    constant = (parts.pop() for level, parts in enumerate(levels) if len(parts) == 1 and level not in named)
    return {part for part in constant if not _is_amount(part)}


def _is_amount(part: str) -> bool:
    amount, machine = machine_heading(parse_heading(part))
    return bool(amount) and not machine
