"""Seeded, synthetic shops."""
