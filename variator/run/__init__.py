"""One run of a search: its state, checkpoints, history and end."""
