"""Power curves, as chords that are split where a solution lands between their ends."""

from dataclasses import dataclass

import numpy as np

from lotwise.milp.linear import Linear
from lotwise.milp.program import Program
from lotwise.model import Flags, Floats
from lotwise.model.precision import SOLVER_TOLERANCE

CHORD_PRECISION = 1e-10  # A chord within this share of the curve is not split: that is far below any gap.


@dataclass(frozen=True, eq=False)
class _Chords:
    start: Floats
    end: Floats
    amount: Linear
    chosen: Linear
    height: Linear
    """The variable, which is at least `line`."""
    line: Linear
    open: Flags
    """Which of the chords may still be split."""


class PowerChords:
    """Splitting only ever adds to the program, so constraints that others have put on the costs stay in force."""

    def __init__(self, program: Program, exponent: float) -> None:
        self._program, self._exponent = program, exponent
        self._generations: list[_Chords] = []

    def add(self, start: Floats, end: Floats, amount: Linear, chosen: Linear, matters: Flags) -> Linear:
        """The power of amounts that lie from `start` to `end` when chosen, and are 0 otherwise."""
        at_start, at_end = start**self._exponent, end**self._exponent
        slope = (at_end - at_start) / np.where(end > start, end - start, 1)
        line = (at_start - slope * start) * chosen + slope * amount
        rate = at_end / end  # Divided by this, a power is about the size of its quantity.
        height = rate * self._program.variables("power", len(end))
        self._program.at_least("power_chord", height * (1 / rate), line * (1 / rate))
        self._generations.append(_Chords(start, end, amount, chosen, height, line, matters))
        return height

    def refine(self, values: Floats) -> bool:
        known = [chords for chords in self._generations if chords.height.column.max(initial=-1) < len(values)]
        return sum(self._split(chords, values) for chords in known) > 0

    def _split(self, chords: _Chords, values: Floats) -> int:
        amount = chords.amount.at(values).clip(min=0)
        power = amount**self._exponent
        inside = (
            (amount > chords.start + SOLVER_TOLERANCE)
            & (amount < chords.end - SOLVER_TOLERANCE)
            & (chords.chosen.at(values) > 0.5)
        )
        wrong = np.flatnonzero(chords.open & inside & (power - chords.line.at(values) > CHORD_PRECISION * power))
        if not len(wrong):
            return 0
        chords.open[wrong] = False
        program, count, parent = self._program, len(wrong), np.tile(np.arange(len(wrong)), 2)
        start, end = np.append(chords.start[wrong], amount[wrong]), np.append(amount[wrong], chords.end[wrong])
        part, chosen = program.variables("power_amount", 2 * count), program.binaries("power_piece", 2 * count)
        program.at_most("power_end", part, end * chosen)
        program.at_least("power_start", part, start * chosen)
        program.equal("power_amounts", part.sum_by(parent, count), chords.amount[wrong])
        program.equal("power_pieces", chosen.sum_by(parent, count), chords.chosen[wrong])
        halves = self.add(start, end, part, chosen, np.ones(2 * count, dtype=bool)).sum_by(parent, count)
        whole = chords.height[wrong]
        program.at_least("power_halves", (whole - halves) * (1 / whole.weight), 0)
        return count
