"""The default search: tabu walks for the paper's kind of shop, and annealing for any other. See docs/tuned.md."""
