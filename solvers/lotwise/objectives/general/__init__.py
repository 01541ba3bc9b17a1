"""Tolerances and goals on top of the general model, one MILP for each stage."""
