"""Counts of the stock on hand that have a row for each batch, and what is worth saying after any count."""

from collections import Counter
from collections.abc import Sequence
from datetime import date

from lotwise.files.tables.details.item_row import ItemRow, rows_listed, stating
from lotwise.files.tables.grouping import grouped
from lotwise.files.tables.notes import Notes, name_list, note_names
from lotwise.files.tables.numbers import tidy
from lotwise.model import Item, OpeningLot, clock
from lotwise.model.calendar import Calendar, date_text
from lotwise.model.lot_dates import expiring_on
from lotwise.model.wording import units
from lotwise.week.count import with_count


class Stocktaking:
    """One serves a whole table, so that `finish` can combine the notes."""

    def __init__(self, calendar: Calendar | None, horizon: int, notes: Notes) -> None:
        self._calendar, self._horizon, self._notes = calendar, horizon, notes
        self._expired: list[ItemRow] = []
        self._counted: list[Item] = []

    def counted(self, item: Item, rows: Sequence[ItemRow]) -> Item:
        """The item with its batches on hand. A count without expiry dates is a total, which has been set already."""
        if rows := stating("opening_stock", rows):
            self._counted.append(item)
        if not ((calendar := self._calendar) and any(row.expiry for row in rows)):
            return item
        today = clock.today()
        usable_on = today if calendar.period_of(today) == 0 else calendar.start
        lots = []
        for expiry, batches in grouped(_once_each(rows), lambda row: row.expiry).items():
            if expiry and expiry < usable_on:
                self._expired += batches
            elif quantity := _total(batches):
                lots.append(expiring_on(calendar, OpeningLot(quantity=quantity), expiry))
        return with_count(item, sorted(lots, key=lambda lot: lot.expiry or date.max))

    def finish(self) -> None:
        if expired := self._expired:
            self._notes.append(
                f"Left out the batches that have expired, {units(_total(expired))} in all, in {rows_listed(expired)}: "
                f"{name_list(row.item for row in expired)}."
            )
        late = (item.name for item in self._counted if any(lot.overdue for lot in item.opening_stock))
        note_names(self._notes, "If the count includes an overdue order, receive that first, or it counts twice", late)
        if self._counted and self._calendar and 0 < self._calendar.period_of(clock.today()) < self._horizon:
            start = date_text(self._calendar.start)
            self._notes.append(f"The count stands for {start}, when the plan starts. If it is today's, move on first.")


def _total(rows: Sequence[ItemRow]) -> float:
    return tidy(round(sum(row.figures["opening_stock"].value for row in rows), 9))


def _once_each(rows: Sequence[ItemRow]) -> list[ItemRow]:
    """A batch that is repeated for each supplier or price break counts once. Two like it under one of them are two."""
    first: dict[object, ItemRow] = {}
    most = Counter[object]()
    for offer in grouped(rows, lambda row: (row.supplier, row.figures.get("break_quantity"))).values():
        batches = [(row.expiry, row.place, row.figures["opening_stock"]) for row in offer]
        first = dict(zip(batches, offer, strict=True)) | first
        most |= Counter(batches)
    return [first[batch] for batch in most.elements()]
