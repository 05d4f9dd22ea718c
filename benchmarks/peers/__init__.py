"""The tools that mohea is compared with. Each gives schedules, which the benchmark checks."""

# CP-SAT gets the better of these. Even on two cores, only the larger brings in most of its neighbourhood searches.
WORKERS = (2, 8)
