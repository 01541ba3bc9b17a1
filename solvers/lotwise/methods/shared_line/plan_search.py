"""The search for plans: passes of the beam over the whole line, and over parts of the best plan."""

from dataclasses import replace

import numpy as np

from lotwise.methods.shared_line.beam.fixed_demand import FixedDemandWalk
from lotwise.methods.shared_line.beam.free_prices import FreePriceWalk
from lotwise.methods.shared_line.beam.view import Temper
from lotwise.methods.shared_line.beam.walk import Walk, best_setups
from lotwise.methods.shared_line.column_generation import Aim, Relaxation, relax
from lotwise.methods.shared_line.incumbent import Incumbent
from lotwise.methods.shared_line.line import Line
from lotwise.methods.shared_line.master import LinearMaster
from lotwise.methods.shared_line.neighbourhoods import Neighbourhood
from lotwise.methods.shared_line.schedules import Restriction
from lotwise.model import Flags

_HEADROOMS = (0.0, 0.005, 0.015, 0.04, 0.12)
_NARROW, _WIDE = 100, 1000
_MOST_CELLS = 60_000  # States times items.
_PARTS_A_PASS = 6
_SETUPS_TRIED = 4


class PlanSearch:
    """Whole setups waste capacity that the relaxation counts on, so a beam led by its tolls can run out of room.

    Headroom is the cure: tolls that are found for a little less capacity than there is.
    """

    def __init__(self, master: LinearMaster, root: Relaxation, incumbent: Incumbent) -> None:
        self._master, self._line, self._root, self._incumbent = master, master.line, root, incumbent
        self._draw = np.random.default_rng(0)
        demand = master.line.demand
        self._free_prices = bool((demand.elastic & ~demand.single).mean() > 0.5)
        self._headroom = 0.0
        self._steps = self._last_gain = 0

    @property
    def stale(self) -> bool:
        """Whether further steps are unlikely to pay. The patience grows with the line and with past success."""
        items, horizon = self._line.shape
        patience = items * horizon // (40 if self._free_prices else 3)
        return self._steps >= 2 * self._last_gain + patience

    def find_first_plan(self) -> None:
        """With a narrow beam, and more headroom after each failure."""
        for headroom in _HEADROOMS:
            self._headroom = headroom
            self._pass(headroom, Temper(width=_NARROW, doubt=2.0))
            if self._incumbent.fitted:
                return
            self._free_prices = False  # Price limits leave too little give, so lots have to be split.

    def find_good_plan(self, root: Relaxation) -> None:
        """From here on `root` gives the tolls: the same relaxation, solved more closely."""
        self._root = root
        self._pass(self._headroom, Temper(width=_WIDE // 2, doubt=2.0))

    def step(self) -> None:
        before, draw = self._incumbent.value, self._draw
        doubt = float(np.exp(draw.uniform(-0.7, 1.6)))
        if self._incumbent.plan and not self._free_prices and self._steps % (_PARTS_A_PASS + 1):
            self._improve_part(Temper(width=2 * _NARROW, doubt=doubt))
        else:
            headroom = draw.uniform(0, max(1.5 * self._headroom, 0.012))
            self._pass(headroom, Temper(width=_WIDE, doubt=doubt))
        self._steps += 1
        if self._incumbent.value < before:
            self._last_gain = self._steps

    def adopt(self, setups: Flags) -> None:
        """Setups that were found elsewhere."""
        self._incumbent.try_setups(self._master, setups, self._root.tolls, finely=True)

    def _pass(self, headroom: float, temper: Temper) -> None:
        line, guide, search = self._line, self._root, self._incumbent.search
        if headroom:
            guide = self._guide(replace(line, capacity=line.capacity * (1 - headroom)), guide)
        if not guide.mix:
            return
        temper = replace(temper, width=max(8, min(temper.width, _MOST_CELLS // line.shape[0])))
        walk: Walk
        if self._free_prices:
            walk = FreePriceWalk(line, guide.tolls, temper)
        else:
            walk = FixedDemandWalk(line, guide.tolls, temper, line.demand.sales(guide.mix.blend().prices))
        for setups in best_setups(line, walk, _SETUPS_TRIED, search):
            self._incumbent.try_setups(self._master, setups, self._root.tolls)

    def _improve_part(self, temper: Temper) -> None:
        plan, neighbourhood = self._incumbent.blend(), Neighbourhood.at_random(self._line, self._draw)
        part = neighbourhood.part_of(self._line, plan)
        tolls = self._root.tolls[: part.capacity.size]
        guide = self._guide(part, Relaxation(Restriction.none(part), 0.0, tolls))
        if not guide.mix:
            return
        walk = FixedDemandWalk(part, guide.tolls, temper, part.demand.least)
        for setups in best_setups(part, walk, _SETUPS_TRIED, self._incumbent.search):
            self._incumbent.try_setups(self._master, neighbourhood.merge(plan, setups), self._root.tolls)

    def _guide(self, line: Line, start: Relaxation) -> Relaxation:
        aim = Aim(4 * self._incumbent.tolerance, within_limits=False)
        return relax(LinearMaster(line, self._master.fine), start.restriction, start.tolls, aim, self._incumbent.search)
