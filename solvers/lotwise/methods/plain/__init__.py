"""Fixed charges and linear costs, without limits."""

from lotwise.methods.method import Method

METHODS: tuple[Method, ...] = ()
