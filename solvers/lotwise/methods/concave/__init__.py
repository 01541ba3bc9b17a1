"""Concave costs, and two echelons."""

from lotwise.methods.method import Method

METHODS: tuple[Method, ...] = ()
