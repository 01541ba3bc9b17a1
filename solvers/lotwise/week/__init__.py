"""The planner's week: counting stock, moving on, placing orders, and what needs attention."""
