"""PISA's six files. A reader gives None for a file that is missing, cleared or not yet whole."""

import os
import re
from collections.abc import Sequence
from enum import IntEnum
from io import FileIO
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from pisa_protocol.errors import ProtocolError
from pisa_protocol.parameters import Config, build, read_values


class State(IntEnum):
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
    """The files that share one BASE."""

    def __init__(self, base: str) -> None:
        self.base = base
        self._paths: dict[str, Path] = {}

    def path(self, suffix: str) -> Path:
        return self._paths.get(suffix) or self._paths.setdefault(suffix, Path(self.base + suffix))

    def read_config(self) -> Config:
        path = self.path("cfg")
        config: Config = build(Config, read_values(path, Config, trailing_after=Config.__dataclass_fields__), path)
        return config

    def written_at(self, suffix: str) -> int:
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
        return self._tokens(suffix)[:1] == [b"0"]

    def clear(self, suffix: str) -> None:
        self._write(suffix, "0")

    def read_ids(self, suffix: str) -> list[int] | None:
        body = self._body(suffix)
        return None if body is None else self._ids(suffix, body)

    def write_ids(self, suffix: str, ids: Sequence[int]) -> None:
        self._write(suffix, "\n".join(map(str, (len(ids), *ids, "END"))))

    def read_individuals(self, suffix: str, size: int, dim: int) -> tuple[list[int], NDArray[np.float64]] | None:
        body = self._body(suffix)
        if body is None:
            return None
        if len(body) != size * (dim + 1):
            expected = f"{size} individuals of {dim} objectives, which is {size * (dim + 1)}"
            raise ProtocolError(f"wrote {len(body)} numbers to {self.path(suffix)}, but cfg asks for {expected}")
        ids = self._ids(suffix, body[:: dim + 1])
        del body[:: dim + 1]
        values = _reals(body).reshape(size, dim)
        for index in np.flatnonzero(~np.isfinite(values))[:1]:
            place = f"objective {index % dim + 1} of id {ids[index // dim]} in {self.path(suffix)}"
            raise ProtocolError(f"wrote {_shown(body[index])} as {place}; NaN and infinity cannot be compared")
        return ids, values

    def write_individuals(self, suffix: str, ids: Sequence[int], values: Sequence[Sequence[float]]) -> None:
        columns = np.array(values, dtype=float).T.tolist()
        records = map(("{} " * (len(columns) + 1) + "\n").format, ids, *columns)
        self._write(suffix, f"{len(ids) * (len(columns) + 1)}\n{''.join(records)}END")

    def _tokens(self, suffix: str) -> list[bytes]:
        try:
            with FileIO(self.path(suffix)) as file:
                return file.readall().split()
        except FileNotFoundError:
            return []

    def _body(self, suffix: str) -> list[bytes] | None:
        tokens = self._tokens(suffix)
        if b"END" not in tokens:
            return None
        body = tokens[1 : tokens.index(b"END")]
        if _real(tokens[0]) != len(body):
            found = f"{len(body)} numbers stand before END"
            raise ProtocolError(f"began {self.path(suffix)} with the count {_shown(tokens[0])}, but {found}")
        return body

    def _ids(self, suffix: str, tokens: list[bytes]) -> list[int]:
        try:
            return list(map(int, tokens))
        except ValueError:
            stray = next(token for token in tokens if not re.fullmatch(rb"[-+]?\d{1,30}", token))
            raise ProtocolError(f"wrote {_shown(stray)} to {self.path(suffix)} where an id belongs") from None

    def _write(self, suffix: str, text: str) -> None:
        # In place: emptying a file first, or renaming over it, makes ext4 flush it to disk. That is safe, because
        # data is read only once sta says so.
        descriptor = os.open(self.path(suffix), os.O_WRONLY | os.O_CREAT, 0o666)
        try:
            data, old_size = text.encode(), os.fstat(descriptor).st_size
            if suffix == "sta" and old_size != len(data):
                os.ftruncate(descriptor, 0)  # or a reader could see the 1 of 10, or 2 written over 10 as 20
            while data:
                data = data[os.write(descriptor, data) :]
            if old_size > len(text):
                os.ftruncate(descriptor, len(text))
        finally:
            os.close(descriptor)


def _reals(tokens: list[bytes]) -> NDArray[np.float64]:
    try:
        return np.fromiter(map(float, tokens), float, len(tokens))
    except ValueError:
        return np.array([_real(token) for token in tokens])


def _real(token: bytes) -> float:
    """A number in any of C's syntaxes, or NaN."""
    try:
        return float.fromhex(token.decode()) if b"x" in token.lower() else float(token)
    except (ValueError, OverflowError):
        return np.nan


def _shown(token: bytes) -> str:
    return repr(token[:30].decode(errors="replace"))
