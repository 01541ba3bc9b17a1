from lotwise.objectives.lexicographic import objective_for as ranking_for

__all__ = ["ranking_for"]
