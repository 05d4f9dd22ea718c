"""Deciding what each column of a table is, and reading its cells as values."""
