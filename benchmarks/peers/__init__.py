"""The tools that mohea is compared with. Each gives schedules, which the benchmark checks."""
