"""The highest satisfaction by bisection over shortest paths."""
