"""Tolerances: the sliders, what the plan makes of them, and the sweep over both."""
