"""Solving needs file locks and process groups. All else works on any system."""

from fjsp.errors import InputError
from pisa_protocol.presence import HAS_LOCKS, NEEDS_POSIX


def require_posix() -> None:
    if not HAS_LOCKS:
        raise InputError(f"solving {NEEDS_POSIX}")
