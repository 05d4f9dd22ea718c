"""The default search: tabu walks under a makespan cap. docs/tuned.md explains it."""
