"""Solving needs file locks and process groups. All else works on any system."""

from fjsp.errors import InputError
from pisa_protocol.presence import HAS_LOCKS, NEEDS_POSIX


def require_posix() -> None:
    """Refuse to solve on a system that lacks them, such as Windows."""
    if not HAS_LOCKS:
        raise InputError(f"solving {NEEDS_POSIX}")
