"""Experiments: many runs of several algorithms, assessed as in PISA. `mohea study` and `mohea assess` use this."""
