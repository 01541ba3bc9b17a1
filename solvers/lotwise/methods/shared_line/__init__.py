"""Items that share a resource, with setup times, and with or without prices to set."""

from lotwise.methods.method import Method
from lotwise.methods.shared_line.beam_and_bound import BeamAndBound
from lotwise.methods.shared_line.branch_and_price import BranchAndPrice, QuadraticBranchAndPrice

METHODS: tuple[Method, ...] = (BeamAndBound(), BranchAndPrice(), QuadraticBranchAndPrice())
