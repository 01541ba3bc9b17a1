"""Every method, in the order in which the automatic choice tries them.

A group of items goes down the list, through each automatic method that applies, until its plan is proven.
So exact recursions come first, then quick plans that give the slow methods a start.
"""

from lotwise.methods import (
    capacitated,
    concave,
    everyday,
    formulations,
    general,
    heuristics,
    level_search,
    perishable,
    plain,
    pricing,
    rules,
    shared_line,
)
from lotwise.methods.method import Method

METHODS: tuple[Method, ...] = (
    *plain.METHODS,
    *concave.METHODS,
    *perishable.METHODS,
    *everyday.METHODS,
    *capacitated.METHODS,
    *pricing.METHODS,
    *heuristics.METHODS,
    *level_search.METHODS,
    *level_search.SLOW_METHODS,
    *everyday.SLOW_METHODS,
    *shared_line.METHODS,
    *general.METHODS,
    *formulations.METHODS,
    *rules.METHODS,
)

EXPLAINER: Method | None = general.EXPLAINER
"""Run on a group that is proven infeasible, to say why."""

LAST_RESORT: Method = general.GENERAL_MILP
"""Run on a group that, under best effort, must fall shorter than could be foreseen."""
