"""Plans in which each period's demand comes from one lot, so that they consist of runs of periods."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from lotwise.methods.single_item.offers import Offers
from lotwise.model import Floats, Ints, Item
from lotwise.plan import Deliveries, ItemPlan, Transfers, lot_number


@dataclass(slots=True)
class Run:
    """One offer serves the periods from `start` up to, but without, `end`."""

    offer: int
    start: int
    end: int


@dataclass(frozen=True, eq=False)
class Assignment:
    """For each period with demand: the offer that serves it, where its run starts, and the quantity."""

    offer: Ints
    run_start: Ints
    period: Ints
    quantity: Floats

    def deliveries(self, item: Item, offers: Offers) -> Deliveries:
        """Delivers each demand as soon as it is due and its lot is there."""
        lot = lot_number(item, offers.supplier[self.offer], offers.placed[self.offer])
        return Deliveries(lot, np.maximum(self.period, offers.arrives[self.offer]), self.period, self.quantity)


def assignment_of(runs: Sequence[Run], demand: Floats) -> Assignment:
    offer, start = [0] * len(demand), [0] * len(demand)
    for run in runs:
        for period in range(run.start, run.end):
            offer[period], start[period] = run.offer, run.start
    periods = np.flatnonzero(demand)
    return Assignment(np.array(offer)[periods], np.array(start)[periods], periods, demand[periods])


def plan_with_transfers(item: Item, offers: Offers, demand: Floats, runs: Sequence[Run]) -> ItemPlan:
    """The plan in which each run's demand moves to the shelf when the run starts."""
    served = assignment_of(runs, demand)
    deliveries = served.deliveries(item, offers)
    periods, first, run = np.unique(served.run_start, return_index=True, return_inverse=True)
    transfers = Transfers(deliveries.lot[first], periods, np.bincount(run, served.quantity).astype(float))
    return ItemPlan(offers.orders(served.offer, served.quantity), demand, deliveries, transfers)
