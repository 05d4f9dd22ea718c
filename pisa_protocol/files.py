"""PISA's six files, each named by its suffix: cfg, sta, ini, var, sel and arc.

A data file holds a count, that many numbers, and END. A reader gives None for a file that is missing, cleared or not
yet whole.
"""

import os
import re
from collections.abc import Sequence
from dataclasses import fields
from enum import IntEnum
from io import FileIO
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from mohea_system.files import BINARY
from pisa_protocol.errors import ProtocolError
from pisa_protocol.parameters import Config, build, read_values

_ID = re.compile(rb"[-+]?\d{1,30}")
_LONGEST_QUOTE = 30  # a message shows at most so many characters of a bad token


class State(IntEnum):
    """The number in sta, which says whose turn it is and what it must do. docs/pisa.md has the transitions."""

    START = 0
    INI_READY = 1
    PARENTS_READY = 2
    OFFSPRING_READY = 3
    VARIATOR_MUST_STOP = 4
    VARIATOR_STOPPED = 5
    SELECTOR_MUST_STOP = 6
    SELECTOR_STOPPED = 7
    VARIATOR_MUST_RESET = 8
    VARIATOR_IS_RESET = 9
    SELECTOR_MUST_RESET = 10
    SELECTOR_IS_RESET = 11


class Exchange:
    """The files that share one BASE, the prefix of their names."""

    def __init__(self, base: str) -> None:
        self.base = base
        self._paths: dict[str, Path] = {}  # kept, as making a Path takes longer than reading sta

    def path(self, suffix: str) -> Path:
        if suffix not in self._paths:
            self._paths[suffix] = Path(self.base + suffix)
        return self._paths[suffix]

    def read_config(self) -> Config:
        path = self.path("cfg")
        values = read_values(path, Config, trailing_after=[field.name for field in fields(Config)])
        return build(Config, values, path)

    def written_at(self, suffix: str) -> int:
        """When a file was last written, in nanoseconds, or 0 if it is missing."""
        try:
            return self.path(suffix).stat().st_mtime_ns
        except FileNotFoundError:
            return 0

    def read_state(self) -> State | None:
        try:
            number = int(self._tokens("sta")[0])
        except (IndexError, ValueError):
            return None
        if not 0 <= number < len(State):
            raise ProtocolError(f"wrote {number} to {self.path('sta')}, but the states are 0 to 11")
        return State(number)

    def write_state(self, state: State) -> None:
        self._write("sta", str(state.value))

    def is_cleared(self, suffix: str) -> bool:
        tokens = self._tokens(suffix)
        return bool(tokens) and tokens[0] == b"0"

    def clear(self, suffix: str) -> None:
        """Mark a data file as read."""
        self._write(suffix, "0")

    def read_ids(self, suffix: str) -> list[int] | None:
        """The ids in sel or arc."""
        body = self._body(suffix)
        return None if body is None else self._parse_ids(suffix, body)

    def write_ids(self, suffix: str, ids: Sequence[int]) -> None:
        lines = [str(len(ids)), *map(str, ids), "END"]
        self._write(suffix, "\n".join(lines))

    def read_individuals(self, suffix: str, size: int, dim: int) -> tuple[list[int], NDArray[np.float64]] | None:
        """The ids in ini or var, and a row of `dim` objective values for each. There must be `size` of them."""
        body = self._body(suffix)
        if body is None:
            return None
        record_length = dim + 1
        if len(body) != size * record_length:
            expected = f"{size} individuals of {dim} objectives, which is {size * record_length}"
            raise ProtocolError(f"wrote {len(body)} numbers to {self.path(suffix)}, but cfg asks for {expected}")

        ids = self._parse_ids(suffix, body[::record_length])
        del body[::record_length]
        values = _parse_reals(body)
        is_finite = np.isfinite(values)
        if not is_finite.all():
            first_bad = int(is_finite.argmin())
            individual, objective = divmod(first_bad, dim)
            place = f"objective {objective + 1} of id {ids[individual]} in {self.path(suffix)}"
            raise ProtocolError(f"wrote {_quoted(body[first_bad])} as {place}; NaN and infinity cannot be compared")
        return ids, values.reshape(size, dim)

    def write_individuals(self, suffix: str, ids: Sequence[int], values: Sequence[Sequence[float]]) -> None:
        objective_columns = np.array(values, dtype=float).T.tolist()
        record_length = len(objective_columns) + 1
        record_format = "{} " * record_length + "\n"
        records = "".join(map(record_format.format, ids, *objective_columns))
        self._write(suffix, f"{len(ids) * record_length}\n{records}END")

    def _tokens(self, suffix: str) -> list[bytes]:
        try:
            with FileIO(self.path(suffix)) as file:
                return file.readall().split()
        except FileNotFoundError:
            return []

    def _body(self, suffix: str) -> list[bytes] | None:
        """The tokens between a data file's count and its END."""
        tokens = self._tokens(suffix)
        if b"END" not in tokens:
            return None
        count = tokens[0]
        body = tokens[1 : tokens.index(b"END")]
        if _parse_real(count) != len(body):
            found = f"{len(body)} numbers stand before END"
            raise ProtocolError(f"began {self.path(suffix)} with the count {_quoted(count)}, but {found}")
        return body

    def _parse_ids(self, suffix: str, tokens: list[bytes]) -> list[int]:
        try:
            return list(map(int, tokens))
        except ValueError:
            stray = next(token for token in tokens if not _ID.fullmatch(token))
            raise ProtocolError(f"wrote {_quoted(stray)} to {self.path(suffix)} where an id belongs") from None

    def _write(self, suffix: str, text: str) -> None:
        """Write over a file in place, since emptying it first, or renaming over it, makes ext4 flush it to disk.

        That is safe, because a data file is read only once sta says so.
        """
        data = text.encode()
        descriptor = os.open(self.path(suffix), os.O_WRONLY | os.O_CREAT | BINARY, 0o666)
        try:
            old_size = os.fstat(descriptor).st_size
            if suffix == "sta" and old_size != len(data):
                os.ftruncate(descriptor, 0)  # or a reader could see the 1 of 10, or 2 written over 10 as 20
            written = 0
            while written < len(data):
                written += os.write(descriptor, data[written:])
            if old_size > len(data):
                os.ftruncate(descriptor, len(data))
        finally:
            os.close(descriptor)


def _parse_reals(tokens: list[bytes]) -> NDArray[np.float64]:
    """Many numbers as `_parse_real` reads them, but quickly if all are decimal."""
    try:
        return np.fromiter(map(float, tokens), float, len(tokens))
    except ValueError:
        return np.array([_parse_real(token) for token in tokens])


def _parse_real(token: bytes) -> float:
    """A number in any of C's syntaxes, or NaN if the token is none."""
    try:
        return float.fromhex(token.decode()) if b"x" in token.lower() else float(token)
    except (ValueError, OverflowError):
        return np.nan


def _quoted(token: bytes) -> str:
    return repr(token[:_LONGEST_QUOTE].decode(errors="replace"))
