"""Several names in one cell, as in Lathe|Mill, and the reverse: spelling a name so that it is not taken for a list."""

import re
from collections.abc import Iterable

from fjsp.formats.columns.naming import serial_numbers
from fjsp.formats.text.cells import fold

_QUOTED = r'"(?:[^"]|"")+"'
_CLEAR_MARKS = "|;\uff1b\u3001"  # these always separate names
_DOUBTFUL_MARKS = ",/\uff0c"  # names have these too
_PYTHON_LIST = re.compile(r"\[\s*(?:(?:'[^']*'|\d+)\s*,?\s*)+\]")


def split_lists(cells: Iterable[str], *, expected: bool = False) -> dict[str, list[str]]:
    """The names in each distinct cell. Bars and semicolons always separate them, unless in brackets or quotes.

    Commas and slashes, which names have too, do so if a list is `expected`, if the parts are numbered alike, or if
    each of them is also named elsewhere.
    """
    lists = {cell: _split(cell, _CLEAR_MARKS) for cell in dict.fromkeys(cells)}
    finest = {cell: _split(cell, _CLEAR_MARKS + _DOUBTFUL_MARKS) for cell in lists}
    sure_names: set[str] = set()
    for cell, parts in finest.items():
        if parts == lists[cell] or expected or serial_numbers(parts):
            sure_names.update(map(fold, parts))
    for cell, parts in finest.items():
        if sure_names.issuperset(map(fold, parts)):
            lists[cell] = parts
    return lists


def splittings(cell: str) -> list[list[str]]:
    """The ways to read a cell as a list, from the fewest parts to the most."""
    return [
        [cell],
        _split(cell, _CLEAR_MARKS),
        usual_splitting(cell),
        _split(cell, _CLEAR_MARKS + _DOUBTFUL_MARKS + "+&"),
        _split(cell, _CLEAR_MARKS + ", "),
    ]


def usual_splitting(cell: str) -> list[str]:
    """A cell that is known to be a list, split at the clear marks and at commas."""
    return _split(cell, _CLEAR_MARKS + ",")


def doubtful_parts(name: str) -> list[str]:
    """The parts that a name would have if its commas and slashes did separate."""
    return _split(name, _DOUBTFUL_MARKS)


def as_list(names: Iterable[str]) -> str:
    """A cell that `split_lists` reads as just these names."""
    return ";".join(map(_as_item, names))


def _as_item(name: str) -> str:
    if _split(name, _CLEAR_MARKS + _DOUBTFUL_MARKS) == [name]:
        return name
    return '"' + name.replace('"', '""') + '"'


def _split(cell: str, marks: str) -> list[str]:
    """Split at some marks, but not inside round brackets or double quotes."""
    if _PYTHON_LIST.fullmatch(cell):
        return [text or number for text, number in re.findall(r"'([^']*)'|(\d+)", cell)] or [cell]
    if not re.search(f'[{marks}"]', cell):
        return [cell]
    quoted_item = rf"{_QUOTED}(?=\s*(?:[{marks}]|$))"
    plain_item = rf"(?:\([^()]*\)|[^{marks}])+"
    items = re.findall(rf"\s*({quoted_item}|{plain_item})", cell)
    if len(items) == 1 and not re.fullmatch(_QUOTED, cell):
        return [cell]
    return list(filter(None, map(_unquoted, items))) or [cell]


def _unquoted(item: str) -> str:
    return item[1:-1].replace('""', '"') if re.fullmatch(_QUOTED, item) else item.strip()
