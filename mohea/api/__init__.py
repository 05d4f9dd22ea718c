"""The functions and classes of the Python interface. docs/python.md shows them at work."""
