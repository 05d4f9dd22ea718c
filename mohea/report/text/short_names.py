"""Names cut to a number of characters, and still distinct. The page's names.js does the same by width."""

import re
from collections import defaultdict
from collections.abc import Sequence
from os.path import commonprefix

# The end of a shared prefix that is kept with what follows it, so that a cut does not fall inside a word.
_LAST_WORD = re.compile(r"\w{0,12}$")


def one_line(name: str, longest: int = 200) -> str:
    """A name fit for a label. It is cut in the middle, since long names tend to differ at one end."""
    text = _printable(name)
    if len(text) <= longest:
        return text
    head_length = longest // 2
    tail_length = head_length - 1
    return f"{text[:head_length]}…{text[-tail_length:]}"


def distinct(names: Sequence[str], longest: int) -> list[str]:
    """A label for each name, no two alike.

    Names that would be cut alike are cut where they do not differ. Failing that, they get their numbers.
    """
    labels = [one_line(name, longest) for name in names]
    for group in _groups_of_equal(labels):
        prefix = _LAST_WORD.sub("", commonprefix([names[index] for index in group]))  # noqa: RUF071
        for index in group:
            labels[index] = _cut_in_prefix(names[index], prefix, longest)
    while groups := _groups_of_equal(labels):
        for group in groups:
            for index in group:
                number = f"{index + 1} "
                labels[index] = number + one_line(names[index], longest - len(number))
    return labels


def _printable(text: str) -> str:
    return "".join(character if character.isprintable() else " " for character in text)


def _cut_in_prefix(name: str, prefix: str, longest: int) -> str:
    """A label in which the prefix that a name shares with others has at most a third of the room."""
    head = one_line(prefix)
    if len(prefix) > longest // 3:
        head = f"{head[: longest // 3]}…"
    rest = _printable(name.removeprefix(prefix))
    room = longest - len(head)
    if len(rest) > room:
        rest = f"{rest[: room - 1]}…"
    return head + rest


def _groups_of_equal(labels: Sequence[str]) -> list[list[int]]:
    """The indices of each label that occurs more than once."""
    indices = defaultdict(list)
    for index, label in enumerate(labels):
        indices[label].append(index)
    return [group for group in indices.values() if len(group) > 1]
