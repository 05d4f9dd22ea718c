"""Running an algorithm from a user's own file. docs/algorithms.md describes the interface."""
