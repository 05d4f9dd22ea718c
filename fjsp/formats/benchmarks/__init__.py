"""The formats of published benchmarks, one to a module."""
