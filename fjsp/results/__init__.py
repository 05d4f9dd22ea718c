"""A run's result, what is proved about it, and its file."""
