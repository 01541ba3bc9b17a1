"""The literature's formulations, to be chosen by name and compared."""

from lotwise.methods.formulations.bases import facility_location, stock_by_lot
from lotwise.methods.formulations.consumption import (
    ahead_of_each_rival,
    any_lot,
    first_among_those_on_hand,
    never_back_to_an_older_lot,
    one_lot_on_hand,
)
from lotwise.methods.formulations.perishable import PerishableFormulation
from lotwise.methods.formulations.plain import AggregateBigM, FacilityLocation, IntervalProgram, ShortestPath
from lotwise.methods.method import Method

METHODS: tuple[Method, ...] = (
    AggregateBigM(),
    FacilityLocation(),
    ShortestPath(),
    IntervalProgram(),
    PerishableFormulation("fifo", "first", stock_by_lot, ahead_of_each_rival),
    PerishableFormulation("fifo", "second", facility_location, never_back_to_an_older_lot),
    PerishableFormulation("lifo", "first", stock_by_lot, ahead_of_each_rival),
    PerishableFormulation("lifo", "second", facility_location, first_among_those_on_hand),
    PerishableFormulation("fefo", "first", stock_by_lot, ahead_of_each_rival),
    PerishableFormulation("fefo", "second", facility_location, first_among_those_on_hand),
    PerishableFormulation("fefo", "first-property", stock_by_lot, any_lot),
    PerishableFormulation("fefo", "second-property", facility_location, any_lot),
    PerishableFormulation("lefo", "first", stock_by_lot, ahead_of_each_rival),
    PerishableFormulation("lefo", "second", facility_location, first_among_those_on_hand),
    PerishableFormulation("lefo", "first-property", stock_by_lot, one_lot_on_hand),
    PerishableFormulation("lefo", "second-property", facility_location, one_lot_on_hand),
)
