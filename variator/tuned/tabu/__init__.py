"""The tuned search for the paper's kind of shop: tabu walks along the front. See docs/tuned.md."""
