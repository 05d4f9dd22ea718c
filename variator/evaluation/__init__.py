"""The compiled model of a shop and its timing, which the annealing, own algorithms and the left shift share.

`CompiledShop` is the way in. `ProblemArrays` holds what never changes, and a `SolutionState` one schedule, in the
records of `layout.py`. `timing.py` says when an operation runs, and `sweep.py` keeps the times up to date after a move.
"""
