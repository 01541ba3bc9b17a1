"""Shelf life, consumption orders, insertion and decay."""

from lotwise.methods.method import Method
from lotwise.methods.perishable.by_age import CostsByAge
from lotwise.methods.perishable.concave_shelf_life import ConcaveShelfLife
from lotwise.methods.perishable.hold_back import HoldBack
from lotwise.methods.perishable.insertion import StackInsertion
from lotwise.methods.perishable.shelf_life import ShelfLife

METHODS: tuple[Method, ...] = (ShelfLife(), ConcaveShelfLife(), HoldBack(), StackInsertion(), CostsByAge())
