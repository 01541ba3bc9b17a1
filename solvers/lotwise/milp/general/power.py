"""Power curves, as chords that are split where a solution lands between their ends."""

from dataclasses import dataclass

import numpy as np

from lotwise.milp.linear import Linear
from lotwise.milp.program import Program
from lotwise.model import Flags, Floats


@dataclass(frozen=True, eq=False)
class _Chords:
    scale: Floats
    start: Floats
    end: Floats
    amount: Linear
    chosen: Linear
    cost: Linear
    line: Linear
    unsplit: Flags


class PowerChords:
    """Splitting only ever adds to the program, so constraints that others have put on the costs stay in force."""

    def __init__(self, program: Program, exponent: float) -> None:
        self._program, self._exponent = program, exponent
        self._generations: list[_Chords] = []

    def add(self, scale: Floats, start: Floats, end: Floats, amount: Linear, chosen: Linear) -> Linear:
        """The cost of amounts that lie from `start` to `end` when chosen, and are 0 otherwise."""
        at_start, at_end = scale * start**self._exponent, scale * end**self._exponent
        slope = (at_end - at_start) / np.where(end > start, end - start, 1)
        line = (at_start - slope * start) * chosen + slope * amount
        cost = self._program.variables("power_cost", len(scale))
        self._program.at_least("power_chord", cost, line)
        self._generations.append(_Chords(scale, start, end, amount, chosen, cost, line, np.ones(len(scale), bool)))
        return cost

    def refine(self, values: Floats) -> bool:
        known = [chords for chords in self._generations if chords.cost.column.max(initial=-1) < len(values)]
        return sum(self._split(chords, values) for chords in known) > 0

    def _split(self, chords: _Chords, values: Floats) -> int:
        amount = chords.amount.at(values).clip(min=0)
        true_cost = chords.scale * amount**self._exponent
        inside = (amount > chords.start + 1e-7) & (amount < chords.end - 1e-7) & (chords.chosen.at(values) > 0.5)
        wrong = np.flatnonzero(chords.unsplit & inside & (true_cost - chords.line.at(values) > 1e-10 * true_cost))
        if not len(wrong):
            return 0
        chords.unsplit[wrong] = False
        program, count, parent = self._program, len(wrong), np.tile(np.arange(len(wrong)), 2)
        start, end = np.append(chords.start[wrong], amount[wrong]), np.append(amount[wrong], chords.end[wrong])
        part, chosen = program.variables("power_amount", 2 * count), program.binaries("power_piece", 2 * count)
        program.at_most("power_end", part, end * chosen)
        program.at_least("power_start", part, start * chosen)
        program.equal("power_amounts", part.sum_by(parent, count), chords.amount[wrong])
        program.equal("power_pieces", chosen.sum_by(parent, count), chords.chosen[wrong])
        cost = self.add(chords.scale[wrong][parent], start, end, part, chosen)
        program.at_least("power_costs", chords.cost[wrong], cost.sum_by(parent, count))
        return count
