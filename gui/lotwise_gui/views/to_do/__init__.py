"""What needs the planner today."""
