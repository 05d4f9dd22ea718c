"""Several names in one cell, as in Lathe|Mill, and the reverse: spelling a name so that it is not taken for a list."""

import re
from collections.abc import Collection, Iterable

from fjsp.formats.columns.naming import serial_numbers
from fjsp.formats.text.cells import fold

_QUOTED = r'"(?:[^"]|"")+"'
_CLEAR_MARKS, _DOUBTFUL_MARKS = "|;\uff1b\u3001", ",/\uff0c"
_PYTHON_LIST = re.compile(r"\[\s*(?:(?:'[^']*'|\d+)\s*,?\s*)+\]")


def split_lists(cells: Iterable[str], known: Collection[str] = (), *, expected: bool = False) -> dict[str, list[str]]:
    """The names in each distinct cell. Bars and semicolons always separate them, unless in brackets or quotes.

    Commas and slashes, which names have too, do so if a list is `expected`, if the parts are numbered alike, or if
    each of them is also named elsewhere.
    """
    names = {fold(name) for name in known}
    lists = {cell: [cell] if fold(cell) in names else _split(cell, _CLEAR_MARKS) for cell in dict.fromkeys(cells)}
    finer = {cell: _split(cell, _CLEAR_MARKS + _DOUBTFUL_MARKS) for cell in lists if fold(cell) not in names}
    for cell, parts in finer.items():
        if parts == lists[cell] or expected or serial_numbers(parts):
            lists[cell] = parts
            names.update(map(fold, parts))
    for cell, parts in finer.items():
        if names.issuperset(map(fold, parts)):
            lists[cell] = parts
    return lists


def splittings(cell: str) -> list[list[str]]:
    """The ways to read a cell as a list, from the fewest parts to the most."""
    marks = (_CLEAR_MARKS, _CLEAR_MARKS + ",", _CLEAR_MARKS + _DOUBTFUL_MARKS + "+&", _CLEAR_MARKS + ", ")
    return [[cell], *(_split(cell, each) for each in marks)]


def doubtful_parts(name: str) -> list[str]:
    return _split(name, _DOUBTFUL_MARKS)


def as_list(names: Iterable[str]) -> str:
    """A cell that `split_lists` reads as just these names."""
    marks = _CLEAR_MARKS + _DOUBTFUL_MARKS
    return ";".join(name if _split(name, marks) == [name] else '"' + name.replace('"', '""') + '"' for name in names)


def _split(cell: str, marks: str) -> list[str]:
    if _PYTHON_LIST.fullmatch(cell):
        return [text or number for text, number in re.findall(r"'([^']*)'|(\d+)", cell)] or [cell]
    if not re.search(f'[{marks}"]', cell):
        return [cell]
    parts = re.findall(rf"\s*({_QUOTED}(?=\s*(?:[{marks}]|$))|(?:\([^()]*\)|[^{marks}])+)", cell)
    if len(parts) == 1 and not re.fullmatch(_QUOTED, cell):
        return [cell]
    parts = [part[1:-1].replace('""', '"') if re.fullmatch(_QUOTED, part) else part.strip() for part in parts]
    return list(filter(None, parts)) or [cell]
