"""The side panels for tolerances and for goals."""
