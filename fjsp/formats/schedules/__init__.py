"""Schedule tables, matched to their instance by name."""
