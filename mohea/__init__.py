"""mohea."""
