"""Building an instance from a shop's specs."""
