"""IBEA, NSGA-II and SPEA2 as PISA selectors: objective vectors in, ids out. Only the programs are public."""
