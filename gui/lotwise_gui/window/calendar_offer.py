"""Offers to turn a scenario's labels into a calendar, if they are dates."""

from dataclasses import replace
from functools import partial

from PySide6.QtCore import QObject

from lotwise.files.tables.label_dates import dating_of
from lotwise.model.calendar import Calendar, date_text
from lotwise_gui.document import Document
from lotwise_gui.shell.banners import Banners

KEY = "calendar-offer"


class CalendarOffer(QObject):
    def __init__(self, document: Document, banners: Banners, parent: QObject) -> None:
        super().__init__(parent)
        self._document, self._banners = document, banners
        self._considered: object = None
        document.inputs_changed.connect(self._refresh)

    def _refresh(self) -> None:
        """Looks again only at other periods or another scenario, so that an offer that was dismissed stays away."""
        scenario = self._document.scenario
        periods = (self._document.entry.key, scenario.periods, scenario.period_unit, scenario.start)
        if periods == self._considered:
            return
        self._considered, dating = periods, None if scenario.start else dating_of(scenario)
        if dating is None or not dating.is_evident:
            self._banners.hide(KEY)
            return
        calendar = dating.calendar
        guess = "" if dating.has_year else " The labels have no year, so that is a guess."
        text = (
            f"The periods look like {calendar.unit}s from {date_text(calendar.start)}.{guess} "
            "With a calendar, deliveries and expiry have dates, and the plan can move on to today."
        )
        self._banners.show(KEY, text, buttons={"Use a Calendar": partial(self._accept, calendar)})

    def _accept(self, calendar: Calendar) -> None:
        scenario = self._document.scenario
        dated = replace(scenario, periods=scenario.horizon, period_unit=calendar.unit, start=calendar.start)
        self._document.set_scenario(dated, "Use a calendar")
