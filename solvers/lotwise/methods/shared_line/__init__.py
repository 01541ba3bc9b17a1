"""Items that share a resource."""

from lotwise.methods.method import Method

METHODS: tuple[Method, ...] = ()
