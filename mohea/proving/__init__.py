"""`mohea prove`: tightening a result's bounds with CP-SAT. docs/bounds.md has the method."""
