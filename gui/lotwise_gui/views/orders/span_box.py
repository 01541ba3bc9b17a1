"""Narrows the list of orders to one week or month."""

from PySide6.QtWidgets import QComboBox

from lotwise.model import Scenario

DAYS_A_WEEK = 7
MOST_SPANS = 520


class SpanBox(QComboBox):
    def __init__(self) -> None:
        super().__init__(maxVisibleItems=16)
        self.setAccessibleName("When the orders are placed")
        self._step, self._titles = 1, [""]

    @property
    def periods(self) -> range | None:
        """Returns the chosen periods, or None if all are chosen."""
        first = (self.currentIndex() - 1) * self._step
        return range(first, first + self._step) if first >= 0 else None

    def offer(self, scenario: Scenario) -> None:
        """Lists the scenario's periods, or weeks if they are days. The choice stays unless the list changes."""
        self._step = DAYS_A_WEEK if scenario.period_unit == "day" and scenario.horizon > DAYS_A_WEEK else 1
        firsts = range(0, scenario.horizon, self._step)[:MOST_SPANS]
        titles = [f"All {scenario.period_unit}s", *(self._title(scenario, first) for first in firsts)]
        if titles != self._titles:
            self._titles = titles
            self.clear()
            self.addItems(titles)
            self.setFixedWidth(min(self.fontMetrics().horizontalAdvance(max(titles, key=len)) + 44, 220))

    def _title(self, scenario: Scenario, first: int) -> str:
        last = min(first + self._step, scenario.horizon) - 1
        start = scenario.period_title(first)
        return start if last == first else f"{start} to {scenario.period_label(last)}"
