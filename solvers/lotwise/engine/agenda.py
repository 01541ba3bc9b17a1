"""Which group waits for which method."""

import heapq
import math
from collections.abc import Sequence

from lotwise.engine.group import Group
from lotwise.methods.method import Method, Pace


class Agenda:
    """Each group goes down the list of methods until it is settled. Earlier methods are served first."""

    def __init__(self, methods: Sequence[Method], *, chosen_by_user: bool) -> None:
        self._methods = list(methods)
        self._chosen_by_user = chosen_by_user
        self._waiting: dict[Method, list[tuple[int, float, int, Group]]] = {method: [] for method in methods}

    def advance(self, group: Group, after: Method | None = None) -> None:
        """Puts the group in line for the next method that suits it, if there is one."""
        if after is not None and after not in self._methods:
            return
        for method in self._methods[0 if after is None else self._methods.index(after) + 1 :]:
            if self._chosen_by_user or (method.applies(group.problem) and method.worthwhile(group.problem)):
                self.add(method, group)
                return
        if after is None:
            names = ", ".join(item.name for item in group.scenario.items[:5])
            group.note = f"{names}: no method covers this combination of fields."

    def add(self, method: Method, group: Group, turn: int = 0) -> None:
        """Slow work goes turn by turn, and within a turn to the group with the most to gain."""
        gain = 0.0
        if method.pace is Pace.SLOW:
            gain = math.inf if group.bound is None else group.value - group.bound
            turn = -1 if turn == 0 and group.plan is None else turn
        heapq.heappush(self._waiting.setdefault(method, []), (turn, -gain, group.index, group))

    def next_method(self) -> Method | None:
        return next((method for method, line in self._waiting.items() if line), None)

    def waiting(self, method: Method | None = None) -> int:
        return sum(map(len, self._waiting.values())) if method is None else len(self._waiting[method])

    def first_in_line(self, method: Method) -> Group:
        return self._waiting[method][0][-1]

    def take(self, method: Method, most: int) -> tuple[list[Group], int]:
        """The first groups in line, and how many turns they have had with this method."""
        line = self._waiting[method]
        taken = [heapq.heappop(line) for _ in range(min(most, len(line)))]
        return [entry[-1] for entry in taken], max(taken[0][0], 0)
