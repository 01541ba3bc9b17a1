"""Tolerances and goals: objectives that are optimised in stages, each without worsening the ones before."""
