"""The rules of thumb that planners use today."""

from lotwise.methods.method import Method

METHODS: tuple[Method, ...] = ()
