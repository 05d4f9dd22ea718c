"""The processor's cores."""

import os


def usable_cores() -> int:
    """How many cores this process may use. Only Linux can tell if that is fewer than all."""
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1
