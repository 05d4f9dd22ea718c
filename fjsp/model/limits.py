"""How large a shop may be. Each limit is tested before the memory it guards is taken."""

OPERATIONS = 500_000
OPTIONS = 2_000_000
MACHINES = 10_000
ARCS = 2_000_000
CHANGEOVERS = 10_000_000  # for each machine, the square of the number of its families that rules name; in all
STRETCHES = 2_000_000  # of open time, up to each machine's last closure; in all


def too_many(what: str, limit: int) -> str:
    return f"has more than {limit:,} {what}, which is the limit"
