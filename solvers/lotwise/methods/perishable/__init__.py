"""Shelf life, consumption orders, insertion and decay."""

from lotwise.methods.method import Method

METHODS: tuple[Method, ...] = ()
