"""A shop in a replan: fixing the work that is under way, and the instance that remains."""
