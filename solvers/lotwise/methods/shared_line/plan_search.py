"""The primal heuristics: beam search over the whole line, and over neighbourhoods of the incumbent."""

from dataclasses import replace

import numpy as np

from lotwise.methods.shared_line.beam.dynamic_prices import DynamicPriceBeam
from lotwise.methods.shared_line.beam.fixed_demand import FixedDemandBeam
from lotwise.methods.shared_line.beam.scaled_line import BeamSettings
from lotwise.methods.shared_line.beam.search import Beam, best_setups
from lotwise.methods.shared_line.column_generation import ConvergenceCriteria, NodeRelaxation, relax
from lotwise.methods.shared_line.incumbent import LineIncumbent
from lotwise.methods.shared_line.line import SharedLine
from lotwise.methods.shared_line.master import LinearMaster
from lotwise.methods.shared_line.neighbourhoods import Neighbourhood
from lotwise.methods.shared_line.schedules import SetupFixing
from lotwise.model import Flags

_CAPACITY_MARGINS = (0.0, 0.005, 0.015, 0.04, 0.12)
_NARROW, _WIDE = 100, 1000
_MOST_CELLS = 60_000  # States times items.
_NEIGHBOURHOODS_A_PASS = 6
_SETUPS_TRIED = 4


class PlanSearch:
    """Integral setups waste capacity that the relaxation counts on, so a beam guided by its duals can end infeasible.

    The remedy is a capacity margin: the duals come from a relaxation with that share of the capacity withheld.
    """

    def __init__(self, master: LinearMaster, root: NodeRelaxation, incumbent: LineIncumbent) -> None:
        self._master, self._line, self._root, self._incumbent = master, master.line, root, incumbent
        self._random = np.random.default_rng(0)
        demand = master.line.demand
        self._dynamic_prices = bool((demand.elastic & ~demand.single).mean() > 0.5)
        self._margin = 0.0
        self._steps = self._last_improvement = 0

    @property
    def stalled(self) -> bool:
        """Whether further steps are unlikely to pay. The patience grows with the line and with past success."""
        items, horizon = self._line.shape
        patience = items * horizon // (40 if self._dynamic_prices else 3)
        return self._steps >= 2 * self._last_improvement + patience

    def find_first_plan(self) -> None:
        """Runs a narrow beam, with a larger capacity margin after each failure."""
        for margin in _CAPACITY_MARGINS:
            self._margin = margin
            self._run_beam(margin, BeamSettings(width=_NARROW, perturbation_factor=2.0))
            if self._incumbent.found_feasible:
                return
            self._dynamic_prices = False  # Selling prices could not absorb the overload, so lots have to be split.

    def find_good_plan(self, root: NodeRelaxation) -> None:
        """Runs a wider beam. `root` is the root relaxation solved more precisely, and gives the duals from now on."""
        self._root = root
        self._run_beam(self._margin, BeamSettings(width=_WIDE // 2, perturbation_factor=2.0))

    def step(self) -> None:
        before, random = self._incumbent.value, self._random
        factor = float(np.exp(random.uniform(-0.7, 1.6)))
        if self._incumbent.plan and not self._dynamic_prices and self._steps % (_NEIGHBOURHOODS_A_PASS + 1):
            self._fix_and_optimise(BeamSettings(width=2 * _NARROW, perturbation_factor=factor))
        else:
            margin = random.uniform(0, max(1.5 * self._margin, 0.012))
            self._run_beam(margin, BeamSettings(width=_WIDE, perturbation_factor=factor))
        self._steps += 1
        if self._incumbent.value < before:
            self._last_improvement = self._steps

    def adopt(self, setups: Flags) -> None:
        """Tries setups that another search has found."""
        self._incumbent.try_setups(self._master, setups, self._root.duals, precisely=True)

    def _run_beam(self, margin: float, settings: BeamSettings) -> None:
        line, relaxation, search = self._line, self._root, self._incumbent.search
        if margin:
            relaxation = self._relax(replace(line, capacity=line.capacity * (1 - margin)), relaxation)
        if not relaxation.solution:
            return
        settings = replace(settings, width=max(8, min(settings.width, _MOST_CELLS // line.shape[0])))
        beam: Beam
        if self._dynamic_prices:
            beam = DynamicPriceBeam(line, relaxation.duals, settings)
        else:
            sales = line.demand.sales(relaxation.solution.combination().prices)
            beam = FixedDemandBeam(line, relaxation.duals, settings, sales)
        for setups in best_setups(line, beam, _SETUPS_TRIED, search):
            self._incumbent.try_setups(self._master, setups, self._root.duals)

    def _fix_and_optimise(self, settings: BeamSettings) -> None:
        plan, neighbourhood = self._incumbent.combination(), Neighbourhood.at_random(self._line, self._random)
        part = neighbourhood.part_of(self._line, plan)
        duals = self._root.duals[: part.capacity.size]
        relaxation = self._relax(part, NodeRelaxation(SetupFixing.none(part), 0.0, duals))
        if not relaxation.solution:
            return
        beam = FixedDemandBeam(part, relaxation.duals, settings, part.demand.least)
        for setups in best_setups(part, beam, _SETUPS_TRIED, self._incumbent.search):
            self._incumbent.try_setups(self._master, neighbourhood.merge(plan, setups), self._root.duals)

    def _relax(self, line: SharedLine, start: NodeRelaxation) -> NodeRelaxation:
        criteria = ConvergenceCriteria(4 * self._incumbent.tolerance, within_limits=False)
        master = LinearMaster(line, self._master.penalty)
        return relax(master, start.fixing, start.duals, criteria, self._incumbent.search)
