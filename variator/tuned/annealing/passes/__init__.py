"""Annealing in passes through time, in which a move is judged exactly without timing what follows it.

A backward pass gives each operation the latest end at which every job keeps a deadline. A forward pass then places the
operations one by one, each as early as it can be. Earliest times behind it and latest times ahead of it meet at a
frontier, so all the slack of the schedule is gathered there, and a move at the frontier only has to fit into that gap.
This is forward-backward improvement (Li and Willis, 1992; Valls, Ballestín and Quintanilla, 2005) with random moves.
"""
