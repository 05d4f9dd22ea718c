"""What a selector's function returns, and the rules that it must keep."""

from collections import Counter
from collections.abc import Iterator, Set
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from pisa_protocol.errors import BadSelection


class Selection(NamedTuple):
    """Rows of the pool: those to keep, in the order they will have in the next pool, and the mu parents among them."""

    archive: ArrayLike
    parents: ArrayLike


def checked_rows(selection: Selection, pool_size: int, mu: int) -> tuple[list[int], list[int]]:
    """A selection's archive and parents as lists of rows. One that breaks a rule is refused, and the rule is named."""
    try:
        given_archive, given_parents = selection
    except (TypeError, ValueError):
        raise BadSelection(f"select must return a Selection(archive, parents), not {selection!r:.60}") from None
    archive = _as_rows("archive", given_archive, pool_size)
    parents = _as_rows("parents", given_parents, pool_size)

    if not archive:
        raise BadSelection("a Selection must keep at least one row, but its archive is empty")
    kept = set(archive)
    if len(kept) < len(archive):
        row, times = Counter(archive).most_common(1)[0]
        raise BadSelection(f"a Selection must keep distinct rows, but its archive has row {row} {times} times")
    if len(parents) != mu:
        raise BadSelection(f"a Selection must have mu = {mu} parents, not {len(parents)}")
    dropped_parents = set(parents) - kept
    if dropped_parents:
        raise BadSelection(
            f"a Selection's parents must be kept, but row {min(dropped_parents)} is not among the {len(archive)} "
            "in its archive; parents are rows of the pool, too"
        )
    return archive, parents


def _as_rows(part: str, given: ArrayLike, pool_size: int) -> list[int]:
    """One part of a selection as rows from 0. A negative row counts from the end, as in numpy."""
    rows = np.asarray(list(given) if isinstance(given, Iterator | Set) else given)
    has_whole_numbers = rows.size == 0 or rows.dtype.kind in "iu"
    if rows.ndim != 1 or not has_whole_numbers:
        found = f"{rows.dtype} of shape {rows.shape}"
        raise BadSelection(f"a Selection's {part} must be a flat list of whole row numbers, not {found}")
    outside = rows[(rows >= pool_size) | (rows < -pool_size)]
    if outside.size:
        raise BadSelection(f"a Selection's {part} must be rows 0 to {pool_size - 1} of the pool, not {outside[0]}")
    return [row % pool_size for row in rows.tolist()]
