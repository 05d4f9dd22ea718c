"""The tools that mohea is compared with. Each gives schedules, which the benchmark checks.

Each has a `SUPPORT` that lists the features it knows, and refuses a shop with any other.
"""

# CP-SAT runs with each of these numbers of workers, and the better run counts. Even on two cores, only the larger
# brings in most of its neighbourhood searches.
WORKERS = (2, 8)
