"""The general model, which takes whatever is left."""

from lotwise.methods.method import Method

METHODS: tuple[Method, ...] = ()
EXPLAINER: Method | None = None
