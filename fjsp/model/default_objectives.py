"""The objectives that a shop has unless someone names others. timing/objectives.py defines them all."""


def default_pair(first: str, has_costs: bool) -> tuple[str, str]:
    """An objective of time, paired with the cost or, in a shop without costs, the total workload."""
    second = "cost" if has_costs else "total-workload"
    return first, second
