"""The benchmark formats as a stream of numbers that knows its lines."""

import re
from collections.abc import Sequence
from decimal import Decimal
from typing import NamedTuple

from fjsp.errors import InputError
from fjsp.formats import limits
from fjsp.formats.benchmarks.numbered import NumberedOperation, NumberedOption
from fjsp.formats.source import Source
from fjsp.formats.text.numerals import require_in_range, rounded
from fjsp.formats.text.unreadable import UnreadableError
from fjsp.messages import quoted
from fjsp.model.scale import Number

_NUMBER = re.compile(r"[-+]?(?:\d+(?:[.,]\d*)?|\.\d+)(?:[eE][-+]?\d{1,3})?")
_THOUSANDS = re.compile(r"[1-9]\d{0,2},\d{3}")  # or a decimal comma
_HEADER_WORDS = 50  # no first line has as many, so the rest of it need not be split
_SHOWN_WORDS = 39  # of those that are left over on a line
_SAMPLE_LENGTH = 1000  # characters that tell whether a line holds numbers
_LONGEST_NUMBER = 79  # characters
_LONGEST_COUNT = 19  # digits
_LONGEST_PLAIN_TIME = 9  # digits; a whole number so short is in range


class TextLine(NamedTuple):
    """A line of a benchmark file, without its comment."""

    number: int
    text: str

    @property
    def width(self) -> int:
        """How many words it has."""
        return len(self.text.split())

    @property
    def is_numeric(self) -> bool:
        return is_numeric(self.text)


def text_lines(text: str) -> list[TextLine]:
    """The lines that hold more than a # comment."""
    lines = []
    for number, line in enumerate(re.split(r"\r\n|\r|\n", text), start=1):
        content, _, _ = line.partition("#")
        if content.strip():
            lines.append(TextLine(number, content.strip()))
    return lines


def is_numeric(text: str) -> bool:
    """Whether a text holds nothing but numbers."""
    return all(len(word) <= _LONGEST_NUMBER and _NUMBER.fullmatch(word) for word in text[:_SAMPLE_LENGTH].split())


class Tokens:
    """Hands out a file's words one by one. Each method takes `what` is expected, to name it if it is not there."""

    def __init__(self, source: Source, lines: Sequence[TextLine]) -> None:
        self.source = source
        self.line: int | None = None  # the number of the line at hand
        self.wraps = False  # whether a record may go on in the next line
        self._lines = lines
        self._lines_begun = 0
        self._words: list[str] = []  # what is left of the line, last first
        self._options_read = 0
        self._has_rounded = False

    @property
    def lines_left(self) -> Sequence[TextLine]:
        return self._lines[self._lines_begun :]

    @property
    def words_left(self) -> int:
        return len(self._words)

    def error(self, cause: str, *, advice: str | None = None) -> InputError:
        return self.source.error(cause, self.line, advice=advice)

    def begin(self, what: str) -> None:
        """Move to the next line."""
        if self._lines_begun == len(self._lines):
            raise self.error(f"the file ends too soon: expected {what}")
        line = self._lines[self._lines_begun]
        self.line = line.number
        self._words = line.text.split() if self._lines_begun else line.text.split(maxsplit=_HEADER_WORDS)
        self._words.reverse()
        self._lines_begun += 1

    def end(self, what: str) -> None:
        """Require that nothing is left of the line."""
        if self._words:
            rest = " ".join(reversed(self._words[-_SHOWN_WORDS:]))
            raise self.error(f"{what} is complete, but the line goes on with {quoted(rest)}")

    def skip_line(self) -> None:
        self._words = []

    def finish(self) -> None:
        """Require that nothing is left of the file."""
        if self.lines_left:
            self.begin("more data")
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
        """A whole number in a range."""
        word = self.word(what)
        digits = word.removesuffix(".0")
        if digits.isdecimal() and len(digits) <= _LONGEST_COUNT:
            number = int(digits)
            if least <= number <= most:
                return number
        raise self.error(f"expected {what}, a whole number from {least} to {most:,}, but found {quoted(word)}")

    def sizes(self) -> tuple[int, int]:
        """The numbers of jobs and of machines, with which the next line begins."""
        self.begin("the numbers of jobs and machines")
        job_count = self.whole("the number of jobs", 1, limits.OPERATIONS)
        return job_count, self.machine_count()

    def machine_count(self) -> int:
        return self.whole("the number of machines", 1, limits.MACHINES)

    def option(self, machine_count: int) -> NumberedOption:
        """A machine, counted from 0 or from 1, and its time."""
        self._options_read += 1
        if self._options_read > limits.OPTIONS:
            raise self.error(limits.too_many("options", limits.OPTIONS))
        machine = self.whole("a machine", 0, machine_count)
        return machine, self.time()

    def operation(self, machine_count: int) -> NumberedOperation:
        """A count, and then so many options."""
        count = self.whole("an operation's number of machines", 1, limits.MACHINES)
        options = [self.option(machine_count) for _ in range(count)]
        return NumberedOperation(options, self.line)

    def time(self) -> Number:
        word = self.word("a time")
        if len(word) <= _LONGEST_PLAIN_TIME and word.isdecimal():
            return int(word)
        value = self._decimal(word)
        try:
            time = rounded(require_in_range(value))
        except UnreadableError as error:
            raise self.error(f"the time {quoted(word)} {error.fault}", advice=error.advice) from None
        if time != value and not self._has_rounded:
            self._has_rounded = True
            self.source.warn(f"rounded the time {word} to {time.normalize():f}, and any more like it", self.line)
        return time

    def _decimal(self, word: str) -> Decimal:
        if not is_numeric(word):
            raise self.error(f"expected a time, but found {quoted(word)}")
        mark = self.source.options.decimal
        if _THOUSANDS.fullmatch(word):
            if mark is None:
                advice = "give --decimal point or --decimal comma"
                raise self.error(f"the time {word} can be read two ways", advice=advice)
            if mark == ".":
                return Decimal(word.replace(",", ""))
        return Decimal(word.replace(",", "."))
