"""The compiled timing of a shop with people, tools or suppliers.

A solution is a list of all operations, with an option for each and a pool for each of its needs. Serial schedule
generation (Kolisch, 1996) times the list: each operation in turn goes last on its machine, and takes the first gap in
which a member of each pool is free.
"""
