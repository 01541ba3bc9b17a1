"""Totals under any name, told by their figures: a line that is the sum of those before it, or after it."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from lotwise.files.tables.cell_codes import Codes
from lotwise.files.tables.choices import Answer, Choices, Doubt, Question
from lotwise.model import Flags, Floats
from lotwise.model.precision import NEGLIGIBLE, RELATIVE_ROUNDING

CENT = 0.011
"""How far a figure may be off for having been rounded to two decimals."""
_MOST_LINES = 100_000
_CERTAIN_BITS, _NOTABLE_BITS = 9, 3


def adds_up(values: Floats, candidates: Sequence[bool] | Flags) -> Flags:
    """Which of the candidate rows are the sum of all other rows, or of those since the total before them."""
    suspect = np.asarray(candidates, bool)
    totals = np.zeros(len(values), bool)
    if not suspect.any() or suspect.sum() > 20_000:
        return totals
    running = np.zeros((len(values) + 1, values.shape[1]))
    np.cumsum(values, axis=0, out=running[1:])
    others, start, skipped = values[~suspect].sum(axis=0), 0, np.zeros(values.shape[1])
    for row in np.flatnonzero(suspect).tolist():
        sums = (running[row] - running[start], running[row] - skipped, others)
        if values[row].any() and any(np.allclose(values[row], total, rtol=NEGLIGIBLE, atol=CENT) for total in sums):
            totals[row], start, skipped = True, row + 1, skipped + values[row]
    return totals


@dataclass(frozen=True, eq=False)
class Totals:
    lines: Flags
    lead: bool = False
    """Whether each total stands before its parts, as in a pivot table."""
    bits: float = 0
    """The evidence: figures would agree so well by chance about once in 2 ** bits tables."""
    cover_all: bool = False
    """Whether every line that is no total is part of one."""

    def should_skip(self, names: str, choices: Choices, wary: bool) -> bool:
        """Raises a Question unless the evidence is clear. `wary` is for languages whose "Total" is unknown."""
        if not self.lines.any() or choices.keep_totals:
            return False
        if choices.skip_totals or (self.cover_all and self.bits >= _CERTAIN_BITS):
            return True
        if self.bits < _NOTABLE_BITS and not wary:
            return False
        skip, keep = Answer("Totals: leave them out", skip_totals=True), Answer("Items: keep them", keep_totals=True)
        problem = f"The figures of {names} sum up the others. Are they totals?"
        if self.cover_all and self.bits >= _NOTABLE_BITS:
            raise Question(problem, skip, keep, doubt=Doubt.LEANING)
        raise Question(problem, keep, skip, doubt=Doubt.SLIGHT)


def find_totals(values: Floats, grand_total: Floats | None = None) -> Totals:
    """Finds the rows of `values`, which has no NaN, that sum others. A `grand_total` confirms or refutes them."""
    found = [Totals(np.zeros(len(values), bool), bits=-np.inf)]
    if grand_total is not None and _agree(values.sum(axis=0), grand_total):
        return found[0]
    if 2 < len(values) <= _MOST_LINES and values.any():
        for step in (1, -1):
            lines = values[::step]
            levels = np.round(lines[1:].sum() / (lines[0].sum() or np.inf))
            has_grand_total = 1 < levels < 5 and _agree(lines[1:].sum(axis=0), levels * lines[0])
            for start in (0, 1) if has_grand_total else (0,):
                totals, bits, cover_all = _SubtotalFinder(lines[start:]).trace()
                if totals.any() and (cover_all or not start):
                    flags = np.concatenate([np.ones(start, bool), totals])[::step]
                    found.append(Totals(flags, step < 0, bits + 3 * start, cover_all))
        found += _summary_at_the_end(values)
    best = max(found, key=lambda totals: (totals.cover_all, totals.bits))
    confirmed = grand_total is not None and _agree(values[~best.lines].sum(axis=0), grand_total)
    return replace(best, bits=np.inf, cover_all=True) if confirmed else best


def _summary_at_the_end(values: Floats) -> list[Totals]:
    """Finds a last line that is probably the sum of figures that were then rounded, or their average."""
    parts, last = values[:-1], values[-1]
    total, slack = parts.sum(axis=0), 0.5 + np.sqrt(len(parts)) / 2
    if np.count_nonzero(parts.any(axis=1)) < 3 or _agree(total, last):
        return []
    if (np.abs(total - last) <= np.minimum(slack, 0.03 * np.abs(total))).all():
        bits = np.log2(np.maximum(1, np.abs(total) / slack)).sum()
    elif (np.abs(parts.mean(axis=0) - last) <= CENT).all() and (last % 1).any():
        bits = np.log2(1 + 10 * np.ptp(parts, axis=0)).sum()
    else:
        return []
    lines = np.arange(len(values)) == len(parts)
    return [Totals(lines, bits=min(bits, _CERTAIN_BITS - 1), cover_all=True)] if bits >= _CERTAIN_BITS else []


def total_of_each_day(quantities: Floats, labels: Codes, days: Codes) -> Totals:
    """Finds the lines of one label in a list, such as an item or a branch, that sum the others on each day."""
    sums = np.bincount(labels, quantities)
    lines: Flags = labels == sums.argmax()
    if np.count_nonzero(sums) < 3 or not _agree(2 * sums.max(), quantities.sum()):
        return Totals(lines & False)
    own, others = (np.asarray(np.bincount(days, quantities * side), float) for side in (lines, ~lines))
    several = np.bincount(days, ~lines) > 1
    bits = np.log2(np.maximum(1, own[several])).sum() + 3 * (several.sum() - 2)
    return Totals(lines & _agree(own, others), bits=bits, cover_all=True)


def _agree(first: Floats, second: Floats) -> bool:
    return bool(np.allclose(first, second, rtol=NEGLIGIBLE, atol=2 * CENT))


class _SubtotalFinder:
    """Finds groups of lines that are each followed by their total, and perhaps by totals of a higher level."""

    def __init__(self, values: Floats) -> None:
        self._values = values
        self._running = np.vstack([np.zeros(values.shape[1]), np.cumsum(values, axis=0)])
        self._filled = np.concatenate([[0], np.cumsum(values.any(axis=1))])
        # Line r sums those from s if running[s] = 2 running[r] - running[r + 1]. One mix of the columns finds s.
        weights = np.random.default_rng(0).uniform(1, 2, size=(values.shape[1],))
        mixed, slack = self._running @ weights, 2 * CENT * weights.sum() if (values % 1).any() else NEGLIGIBLE
        slack += RELATIVE_ROUNDING * np.abs(mixed).max()
        levels = np.unique(mixed)
        wanted = 2 * mixed[:-1] - mixed[1:]
        nearest = np.minimum(np.searchsorted(levels, wanted - slack), len(levels) - 1)
        self._level = np.searchsorted(levels, mixed).tolist()
        self._ends: dict[int, list[int]] = defaultdict(list)
        for line in np.flatnonzero((np.abs(levels[nearest] - wanted) <= slack) & values.any(axis=1)).tolist():
            self._ends[int(nearest[line])].append(line)

    def trace(self) -> tuple[Flags, float, bool]:
        """The totals, the bits of evidence, and whether they cover all lines."""
        values, start, loose = self._values, 0, 0
        totals, evidence = np.zeros(len(values), bool), {}
        uncovered: list[Floats] = []  # By level, the sum of the totals that have no total of their own yet.
        while start < len(values):
            if self._level[start] not in self._ends or (end := self._total_of_group(start)) is None:
                loose, start = loose + bool(values[start].any()), start + 1
                continue
            if self._filled[end] - self._filled[start] > 1:
                evidence[end] = _bits(values[start:end], values[end])
            level, line = 0, values[end]
            while True:
                totals[end] = True
                uncovered[level : level + 1] = [line + (uncovered[level] if level < len(uncovered) else 0)]
                if (end := end + 1) == len(values) or not _agree(values[end], uncovered[level]):
                    break
                line, uncovered[level], level = values[end], 0 * line, level + 1
            start = end
        if not loose and evidence:
            return totals, sum(evidence.values()) + 3 * (int(totals.sum()) - 1), True
        # Among many lines, some agree by chance.
        striking = {end: bits for end, bits in evidence.items() if bits >= _CERTAIN_BITS + 2 * np.log2(len(values))}
        return np.isin(np.arange(len(values)), list(striking)), sum(striking.values()), False

    def _total_of_group(self, start: int) -> int | None:
        """The line that sums the group from `start`. A group of several lines is preferred to one of a single line."""
        candidates = [end for end in self._ends.get(self._level[start], ())[:50] if end > start]
        ends = [end for end in candidates if _agree(self._values[end], self._running[end] - self._running[start])]
        return next((end for end in ends if self._filled[end] - self._filled[start] > 1), next(iter(ends), None))


def _bits(parts: Floats, total: Floats) -> float:
    """The evidence that a sum is no accident. Round figures give little, and proportional columns count once."""
    cents = np.round(np.abs(parts[:, total != 0]) * 100).astype(np.int64)
    reduced = np.unique(cents // np.maximum(1, np.gcd.reduce(cents, axis=0)), axis=1)
    count = int(parts.any(axis=1).sum())
    return float(np.log2(np.maximum(1, reduced.sum(axis=0))).sum() + 3 * min(count - 3, 2))
