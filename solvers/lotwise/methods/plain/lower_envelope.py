"""The least of a growing set of lines, in whole numbers so that it is exact."""

from bisect import bisect_left


class LowerEnvelope:
    """Holds only the lines that are lowest somewhere, from the steepest down. Adding a flatter one is cheapest."""

    def __init__(self) -> None:
        self._descents: list[int] = []  # Negated slopes, so that the list ascends.
        self._intercepts: list[int] = []
        self._labels: list[int] = []
        self._ends: list[int] = []  # For all lines but the last: the largest x at which it is the lowest.

    def lowest(self, x: int) -> tuple[int, int]:
        """The least value at `x`, and the label of its line."""
        position = bisect_left(self._ends, x)
        return self._intercepts[position] - self._descents[position] * x, self._labels[position]

    def add(self, slope: int, intercept: int, label: int) -> None:
        descents, intercepts, ends, descent = self._descents, self._intercepts, self._ends, -slope
        if not descents or descent <= descents[-1]:
            self._insert(descent, intercept, label)
            return
        start = (intercept - intercepts[-1]) // (descent - descents[-1])
        while ends and start <= ends[-1]:
            del descents[-1], intercepts[-1], self._labels[-1], ends[-1]
            start = (intercept - intercepts[-1]) // (descent - descents[-1])
        ends.append(start)
        descents.append(descent)
        intercepts.append(intercept)
        self._labels.append(label)

    def _insert(self, descent: int, intercept: int, label: int) -> None:
        descents, intercepts, ends = self._descents, self._intercepts, self._ends
        first = after = bisect_left(descents, descent)  # The new line replaces those from `first` up to `after`.
        if after < len(descents) and descents[after] == descent:
            if intercepts[after] <= intercept:
                return
            after += 1
        start = end = None
        while first > 0:
            start = (intercept - intercepts[first - 1]) // (descent - descents[first - 1])
            if first == 1 or start > ends[first - 2]:
                break
            first -= 1
        while after < len(descents):
            end = (intercepts[after] - intercept) // (descents[after] - descent)
            if after == len(ends) or end < ends[after]:
                break
            after += 1
        if start is not None and end is not None and start >= end and first == after:
            return
        ends[max(first - 1, 0) : after] = [x for x in (start, end) if x is not None]
        descents[first:after], intercepts[first:after], self._labels[first:after] = [descent], [intercept], [label]
