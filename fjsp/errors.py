"""The error for input that cannot be used, and a log that gathers many such errors in one pass."""

from os import PathLike
from typing import TypeAlias

Place: TypeAlias = str | PathLike[str] | None  # a file, or a sheet of one


class InputError(ValueError):
    """A user's file or setting is wrong. The message names the file and line when they are known.

    `cause` is the whole message but for its place. Where they are known, `column` is the heading over the wrong cell,
    and `advice` is the part of `cause` that says what to do.
    """

    def __init__(
        self,
        cause: str,
        path: Place = None,
        line: int | None = None,
        *,
        column: str | None = None,
        advice: str | None = None,
    ) -> None:
        super().__init__(cause, path, line)
        self.cause = cause
        self.path = path
        self.line = line
        self.column = column
        self.advice = advice

    def __str__(self) -> str:
        place = [str(self.path)] if self.path else []
        if self.line is not None:
            place.append(f"line {self.line}")
        return f"{', '.join(place)}: {self.cause}" if place else self.cause


def with_advice(cause: str, advice: str | None) -> str:
    """A message that says what is wrong, and then what to do about it."""
    return f"{cause}; {advice}" if advice else cause


class MistakeLog:
    """The mistakes in a shop's tables.

    A log with no room raises the first mistake. One with room returns, and the reader goes on with a harmless stand-in
    for what it could not read. So that a stand-in causes no further reports, a row has one mistake at most, nothing is
    blamed for disagreeing with such a row, and no name is called unknown if its table has lost a name.
    """

    def __init__(self, room: int = 0) -> None:
        self.room = room
        self.errors: list[InputError] = []
        self._faulty_rows: set[tuple[str, int | None]] = set()
        self._places_with_lost_names: set[str] = set()

    def record(self, error: InputError, *, is_excused: bool = False) -> None:
        """Note a row's mistake, or raise it if the log is full. One that `is_excused` may stem from an earlier one."""
        if error.line is None or len(self.errors) >= self.room:
            raise error
        if not is_excused and not self.is_faulty(error.path, error.line):
            self.errors.append(error)
        self.mark_faulty(error.path, error.line)

    def record_table(self, error: InputError) -> None:
        """Note a mistake that makes a whole table unreadable, so that the other tables can still be looked at."""
        if not self.room:
            raise error
        may_stem_from_rows = error.line is None and bool(self.errors)  # it is not about the headings
        if len(self.errors) < self.room and not may_stem_from_rows:
            self.errors.append(error)

    def mark_faulty(self, place: Place, line: int | None) -> None:
        """Note that a row holds a stand-in, so that nothing more is said about it."""
        self._faulty_rows.add((str(place), line))

    def is_faulty(self, place: Place, line: int | None) -> bool:
        """Whether a row has a mistake, and so may hold stand-ins."""
        return (str(place), line) in self._faulty_rows

    def lose_name(self, place: Place) -> None:
        """Note that a name in a table could not be read. Other rows may refer to it."""
        self._places_with_lost_names.add(str(place))

    def has_lost_names(self, place: Place) -> bool:
        return str(place) in self._places_with_lost_names
