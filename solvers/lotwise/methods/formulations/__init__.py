"""The literature's formulations, to be chosen by name and compared."""

from lotwise.methods.method import Method

METHODS: tuple[Method, ...] = ()
