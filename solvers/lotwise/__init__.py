"""Lotwise: when to order, how much, and from whom."""
