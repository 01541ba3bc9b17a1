"""The consumption order: a bin is drawn from only if every bin ahead of it is left empty."""

import numpy as np

from lotwise.milp.general.bins import Bins
from lotwise.milp.general.draft import Draft
from lotwise.milp.general.stock import Stock
from lotwise.model import Floats, Item


def add_consumption_order(draft: Draft, item: Item, bins: Bins, stock: Stock, deliverable: Floats) -> None:
    if item.consumption == "any":
        return
    line = np.lexsort((bins.rank[bins.lot], bins.period))
    line = line[deliverable[bins.period[line]] > 0]
    same_period = np.diff(bins.period[line]) == 0
    ahead, behind = line[:-1][same_period], line[1:][same_period]
    follows = np.append(behind[:-1] == ahead[1:], False)[: len(ahead)]

    program = draft.program
    passed = program.binaries("passed", len(ahead))
    taken_behind = program.variables("taken_behind", len(ahead))
    program.equal("behind", taken_behind, stock.taken[behind] + follows * taken_behind.shifted(-1))
    program.at_most("wait_for_turn", taken_behind, deliverable[bins.period[ahead]] * passed)
    program.at_most("left_empty", stock.shelf[ahead], stock.most[ahead] * (1 - passed))
    program.at_least("passed_in_order", passed[follows], passed.shifted(-1)[follows])
