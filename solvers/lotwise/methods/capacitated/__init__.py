"""One item under a supplier's capacity."""

from lotwise.methods.method import Method

METHODS: tuple[Method, ...] = ()
