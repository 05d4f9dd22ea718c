"""The benchmark formats as a stream of numbers that knows its lines."""

import re
from collections.abc import Sequence
from decimal import Decimal

from fjsp.formats import limits
from fjsp.formats.source import Source
from fjsp.formats.text.numerals import require_in_range, rounded
from fjsp.messages import quoted
from fjsp.model.scale import Number

TextLine = tuple[int, str]

_NUMBER = re.compile(r"[-+]?(?:\d+(?:[.,]\d*)?|\.\d+)(?:[eE][-+]?\d{1,3})?")
_HEADER_WORDS = 50  # no first line has as many, so the rest of it need not be split
_THOUSANDS = re.compile(r"[1-9]\d{0,2},\d{3}")


def text_lines(text: str) -> list[TextLine]:
    """The lines that hold more than a # comment, with their numbers."""
    lines = (line.partition("#")[0].strip() for line in re.split(r"\r\n|\r|\n", text))
    return [(number, line) for number, line in enumerate(lines, start=1) if line]


def is_numeric(line: str) -> bool:
    return all(len(word) < 80 and _NUMBER.fullmatch(word) for word in line[:1000].split())


def width(line: TextLine) -> int:
    return len(line[1].split())


class Tokens:
    def __init__(self, source: Source, lines: Sequence[TextLine]) -> None:
        self.source = source
        self._lines = lines
        self._next_line = 0
        self._words: list[str] = []  # what is left of the line, last first
        self._options = 0
        self._has_rounded = False
        self.line: int | None = None
        self.wraps = False  # whether a record may go on in the next line

    @property
    def lines_left(self) -> int:
        return len(self._lines) - self._next_line

    @property
    def words_left(self) -> int:
        return len(self._words)

    def error(self, cause: str) -> Exception:
        return self.source.error(cause, self.line)

    def begin(self, what: str) -> None:
        """Move to the next line."""
        if not self.lines_left:
            raise self.error(f"the file ends too soon: expected {what}")
        self.line, text = self._lines[self._next_line]
        self._next_line += 1
        self._words = text.split(None, _HEADER_WORDS if self._next_line == 1 else -1)[::-1]

    def end(self, what: str) -> None:
        if self._words:
            raise self.error(f"{what} is complete, but the line goes on with {quoted(' '.join(self._words[:-40:-1]))}")

    def skip_line(self) -> None:
        self._words = []

    def finish(self) -> None:
        if self.lines_left:
            self.begin("")
        if self._words:
            raise self.error(
                "there is more data after the last job, but not a square matrix of setup times for each machine; "
                "leaving it out would solve a different problem"
            )

    def word(self, what: str) -> str:
        if not self._words and self.wraps:
            self.begin(what)
        if not self._words:
            raise self.error(f"the line ends too soon: expected {what}")
        return self._words.pop()

    def whole(self, what: str, least: int, most: int) -> int:
        word = self.word(what)
        digits = word.removesuffix(".0")
        if not (digits.isdecimal() and len(digits) < 20 and least <= (number := int(digits)) <= most):
            raise self.error(f"expected {what}, a whole number from {least} to {most:,}, but found {quoted(word)}")
        return number

    def sizes(self) -> tuple[int, int]:
        self.begin("the numbers of jobs and machines")
        return self.whole("the number of jobs", 1, limits.OPERATIONS), self.machine_count()

    def machine_count(self) -> int:
        return self.whole("the number of machines", 1, limits.MACHINES)

    def option(self, machines: int) -> tuple[int, Number]:
        """A machine, counted from 0 or from 1, and its time."""
        self._options += 1
        if self._options > limits.OPTIONS:
            raise self.error(limits.too_many("options", limits.OPTIONS))
        return self.whole("a machine", 0, machines), self.time()

    def options(self, machines: int) -> list[tuple[int, Number]]:
        count = self.whole("an operation's number of machines", 1, limits.MACHINES)
        return [self.option(machines) for _ in range(count)]

    def time(self) -> Number:
        word = self.word("a time")
        if len(word) < 10 and word.isdecimal():
            return int(word)
        if not is_numeric(word):
            raise self.error(f"expected a time, but found {quoted(word)}")
        if _THOUSANDS.fullmatch(word) and self.source.decimal is None:
            raise self.error(f"the time {word} can be read two ways; give --decimal point or --decimal comma")
        is_grouped = _THOUSANDS.fullmatch(word) and self.source.decimal == "."
        value = Decimal(word.replace(",", "" if is_grouped else "."))
        try:
            time = rounded(require_in_range(value))
        except ValueError as error:
            raise self.error(f"the time {quoted(word)} {error}") from None
        if time != value and not self._has_rounded:
            self._has_rounded = True
            self.source.warn(f"rounded the time {word} to {time.normalize():f}, and any more like it", self.line)
        return time
