"""Prices and orders for one item."""

from lotwise.methods.method import Method

METHODS: tuple[Method, ...] = ()
