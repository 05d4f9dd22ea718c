"""Lower bounds on the objectives, alone and along the trade-off. docs/bounds.md has the method."""
