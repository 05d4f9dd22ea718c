"""The result and the plan as users hold them: with picking, plotting and saving."""
