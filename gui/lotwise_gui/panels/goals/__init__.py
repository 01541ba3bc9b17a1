"""Goals: the list in order of priority, and what a new order did to the plan."""
