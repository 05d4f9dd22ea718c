"""Columns of whole numbers, packed small for the page. unpack.js is the other end.

A column is stored as its distances from its least value, in as few bytes as the greatest needs. All the lowest bytes
come first, then all the next ones, and so on: bytes of one rank resemble each other, and so compress well.
"""

import zlib
from base64 import b64encode
from collections.abc import Mapping
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike


class _ColumnLayout(NamedTuple):
    """Where a column lies among the inflated bytes. JSON has it as a list."""

    offset: int
    length: int  # in numbers
    width: int  # in bytes for each number
    least: int


class Packer:
    """Packs tables, each some named columns of any lengths, into one compressed stream."""

    def __init__(self) -> None:
        # Searching for repeats other than runs would take several times as long, and save little.
        self._compressor = zlib.compressobj(strategy=zlib.Z_RLE)
        self._deflated = bytearray()
        self._offset = 0
        self._layouts: list[dict[str, _ColumnLayout]] = []

    @property
    def size(self) -> int:
        """The compressed bytes so far."""
        return len(self._deflated)

    def add(self, table: Mapping[str, ArrayLike]) -> None:
        self._layouts.append({name: self._add_column(column) for name, column in table.items()})
        self._deflated += self._compressor.flush(zlib.Z_SYNC_FLUSH)

    def finish(self) -> dict[str, Any]:
        """All the tables, as data for JSON."""
        self._deflated += self._compressor.flush()
        return {"layouts": self._layouts, "base64": b64encode(self._deflated).decode()}

    def _add_column(self, column: ArrayLike) -> _ColumnLayout:
        numbers = np.asarray(column, dtype=np.int64)
        if not len(numbers):
            return _ColumnLayout(self._offset, length=0, width=0, least=0)
        least = int(numbers.min())
        distances = (numbers - least).astype("<i8", copy=False)
        width = (int(distances.max()).bit_length() + 7) // 8
        bytes_by_rank = distances.view(np.uint8).reshape(-1, 8).T
        self._deflated += self._compressor.compress(bytes_by_rank[:width].tobytes())
        layout = _ColumnLayout(self._offset, len(numbers), width, least)
        self._offset += width * len(numbers)
        return layout


def packed(table: Mapping[str, ArrayLike]) -> dict[str, Any]:
    """One table on its own, as data for JSON."""
    packer = Packer()
    packer.add(table)
    return packer.finish()
