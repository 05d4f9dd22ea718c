"""The tuned search for the paper's kind of shop: tabu walks along the front. See docs/tuned.md.

It is a tabu search (Glover, 1989) on the disjunctive graph. Moves to another machine follow Mastrolilli and Gambardella
(2000), and moves within a critical block Zhang, Li, Guan and Rao (2007).
"""
