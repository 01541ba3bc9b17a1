"""Good setups for a whole line, by a beam search that is guided by the tolls of the relaxation.

It walks from the last period to the first, and keeps the most promising ways of having filled the periods so
far. A way's promise is its cost plus a Lagrangian bound on the periods that remain. Nothing here has to be
exact: the setups that come out are handed to the master problem, which finds their lots and prices.
"""
