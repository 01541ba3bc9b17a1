"""Concave costs, and two echelons."""

from lotwise.methods.concave.concave_costs import ConcaveCosts
from lotwise.methods.concave.two_echelons import TwoEchelons
from lotwise.methods.method import Method

METHODS: tuple[Method, ...] = (ConcaveCosts(), TwoEchelons())
