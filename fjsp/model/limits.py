"""How large a shop may be. Each limit is tested before the memory it guards is taken."""

OPERATIONS = 500_000  # of all jobs
OPTIONS = 2_000_000  # pairs of an operation and a machine that can do it
MACHINES = 10_000
RESOURCES = 1_000  # people and tools; and as many skills again
NEEDS = 6  # of one option, with those of its setup
ARCS = 2_000_000  # precedences within jobs, and as many again between orders
CHANGEOVERS = 10_000_000  # the sum over machines of the square of the number of their families that rules name
STRETCHES = 2_000_000  # of open time, up to the last closure, summed over the distinct calendars


def too_many(what: str, limit: int) -> str:
    """The cause of an error about a limit."""
    return f"has more than {limit:,} {what}, which is the limit"
