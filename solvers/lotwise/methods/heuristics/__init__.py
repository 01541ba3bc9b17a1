"""Quick plans that prove nothing."""

from lotwise.methods.method import Method

METHODS: tuple[Method, ...] = ()
