"""The compiled model of a shop and its timing, which the annealing, own algorithms and the left shift share."""
