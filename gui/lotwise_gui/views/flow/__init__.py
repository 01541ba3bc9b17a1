"""The plan as a network: the flow of its lots, and the shortest path of the plain problem."""
