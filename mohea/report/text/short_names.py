"""Names cut to a length, and still distinct. web/dom.js does the same by width."""

import re
from collections.abc import Sequence
from itertools import takewhile


def one_line(name: str, longest: int = 200) -> str:
    """A name fit for a label. It is cut in the middle, since long names tend to differ at one end."""
    text = "".join(character if character.isprintable() else " " for character in name)
    return text if len(text) <= longest else f"{text[: longest // 2]}…{text[1 - longest // 2 :]}"


def distinct(names: Sequence[str], longest: int) -> list[str]:
    """Names that would be cut alike are cut where they do not differ. Failing that, they get their numbers."""
    labels = [one_line(name, longest) for name in names]
    for group in _alike(labels):
        letters = zip(*(names[index] for index in group), strict=False)
        shared = re.sub(
            r"\w{0,12}$", "", "".join(same[0] for same in takewhile(lambda each: len(set(each)) == 1, letters))
        )
        for index in group:
            head = f"{one_line(shared)[: longest // 3]}…" if len(shared) > longest // 3 else one_line(shared)
            rest, room = one_line(names[index][len(shared) :], 10**6), longest - len(head)
            labels[index] = head + (rest if len(rest) <= room else f"{rest[: room - 1]}…")
    while groups := _alike(labels):
        for index in (index for group in groups for index in group):
            labels[index] = f"{index + 1} {one_line(names[index], longest - len(str(index + 1)) - 1)}"
    return labels


def _alike(labels: Sequence[str]) -> list[list[int]]:
    places: dict[str, list[int]] = {}
    for index, label in enumerate(labels):
        places.setdefault(label, []).append(index)
    return [group for group in places.values() if len(group) > 1]
