"""Packs, minimum orders and price breaks."""

from lotwise.methods.method import Method

METHODS: tuple[Method, ...] = ()
