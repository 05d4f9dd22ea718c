"""From tables whose columns have roles to a shop."""
