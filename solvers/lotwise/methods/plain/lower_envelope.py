"""The least of a growing set of lines, in whole numbers so that it is exact."""

from bisect import bisect_left


class LowerEnvelope:
    """Holds only the lines that are lowest somewhere, from the steepest down. Adding a flatter one is cheapest."""

    def __init__(self) -> None:
        self._descents: list[int] = []  # Negated slopes, so that the list ascends.
        self._lines: list[tuple[int, int]] = []  # Intercept and label.
        self._ends: list[int] = []  # For all lines but the last: the largest x at which it is the lowest.

    def __bool__(self) -> bool:
        return bool(self._lines)

    def lowest(self, x: int) -> tuple[int, int]:
        """The least value at `x`, and the label of its line."""
        position = bisect_left(self._ends, x)
        intercept, label = self._lines[position]
        return intercept - self._descents[position] * x, label

    def add(self, slope: int, intercept: int, label: int) -> None:
        descents, lines, ends = self._descents, self._lines, self._ends
        first = after = bisect_left(descents, -slope)  # The new line replaces those from `first` up to `after`.
        if after < len(lines) and descents[after] == -slope:
            if lines[after][0] <= intercept:
                return
            after += 1
        start = end = None
        while first > 0:
            start = (intercept - lines[first - 1][0]) // (-slope - descents[first - 1])
            if first == 1 or start > ends[first - 2]:
                break
            first -= 1
        while after < len(lines):
            end = (lines[after][0] - intercept) // (descents[after] + slope)
            if after == len(ends) or end < ends[after]:
                break
            after += 1
        if start is not None and end is not None and start >= end and first == after:
            return
        ends[max(first - 1, 0) : after] = [x for x in (start, end) if x is not None]
        descents[first:after] = [-slope]
        lines[first:after] = [(intercept, label)]
