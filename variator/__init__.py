"""The pisa-fjsp process: the searches, their archive and their checkpoints. Only the program is public."""
