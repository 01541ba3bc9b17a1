"""The columns of orders on their way and of expiry dates, and whether a table lists such lots rather than sales."""

import re

from lotwise.files.tables.choices import Answer, Condition, Doubt, Question, Shape
from lotwise.files.tables.contents import FIGURES, PERIODS, Content
from lotwise.files.tables.dates import date_spelling, numeric_date
from lotwise.files.tables.notes import name_list
from lotwise.files.tables.roles.answering import order_answers
from lotwise.files.tables.roles.clues import Clues
from lotwise.files.tables.roles.columns import Column
from lotwise.files.tables.roles.item_column import has_names
from lotwise.files.tables.selection import values_in
from lotwise.files.tables.topics import Topic, is_undone
from lotwise.files.tables.vocabulary import LOT_HEADINGS, word_list, words_of
from lotwise.model import Scenario
from lotwise.model.errors import quoted

Fields = dict[str, Column]


def _any_of(words: str) -> re.Pattern[str]:
    return re.compile(rf"\b(?:{'|'.join(word_list(words))})\b")


_EXPIRY, _DUE = (_any_of(", ".join(LOT_HEADINGS[field])) for field in ("expiry", "due"))
_ARRIVAL = _any_of("expected, eta, arrival, arrives, arriving, erwartet, ankunft, arrivée, llegada")
_PURCHASE = _any_of("po, purchase, bestellung, bestellnummer, bestell nr")
_STILL_OPEN = _any_of("open, outstanding, remaining, balance, pending, due, offen, offene, restmenge, reste, pendiente")
_COUNTED = _any_of("count, counted, ordered, amount, packs, boxes, balance, available, gezählt")
_DEMAND = _any_of(
    "customer, client, patient, kunde, cliente, klant, sold, sales, sale, demand, forecast, usage, used, issued, "
    "dispensed, consumption, absatz, bedarf, verbrauch"
)
_NO_SALE = _any_of("po, purchase, received, receipt, count, counted, made, manufactured, mfg, production, eingang")
_NOT_OPEN = re.compile(r"(?:fully )?(?:received|delivered|closed|completed?|proposed|draft|geliefert|erledigt)")
_DATE_HEADINGS = (*LOT_HEADINGS["expiry"], "due", "due date", "eta")
_OF_AN_ORDER = {*LOT_HEADINGS, "supplier", "unit_cost", "price_unit", "order_cost", "pack_size"}


class LotColumns:
    def __init__(self, clues: Clues) -> None:
        self._clues, self._by_hand = clues, {each.field for each in clues.choices.details}
        self._free = clues.free(*clues.periods, *clues.columns.chosen_item, *(clues.picked or ()))
        dated = [column for column in self._free if _may_have_dates(column)]
        self._expiry = self._column("expiry", [column for column in dated if _EXPIRY.search(column.words)])
        due = [column for column in dated if _DUE.search(column.words) and column is not self._expiry]
        self._due = self._column("due", sorted(due, key=lambda column: (column.is_sparse, not _arrives(column))))
        ordered = [c for c in self._free if c.words in LOT_HEADINGS["on_order"] and c.content in FIGURES]
        self._on_order = self._column("on_order", ordered)
        self._other_dates = [column for column in clues.dates if column not in (self._due, self._expiry)]

    def with_details(self) -> Fields:
        """The table's details, with the columns of lots that stand beside them."""
        has_lots = self._on_order or "opening_stock" in self._clues.fields
        found = {"on_order": self._on_order, "due": self._on_order and self._due, "expiry": has_lots and self._expiry}
        fields = self._clues.fields | {name: column for name, column in found.items() if isinstance(column, Column)}
        if "on_order" not in fields:
            return fields
        self._ask_about_closed_orders()
        if fields.keys() <= _OF_AN_ORDER:  # The price of one order is not the item's.
            return {name: c for name, c in fields.items() if name in (*LOT_HEADINGS, "supplier", *self._by_hand)}
        return fields

    def finds_lots(self, into: Scenario | None) -> bool:
        """Whether the rows are open orders or counted batches. It then settles their quantities, or asks."""
        clues, choices = self._clues, self._clues.choices
        names_sales = choices.count_rows or any(each is not None for each in (choices.date, choices.quantity))
        if names_sales or clues.picked is not None or len(clues.periods) > 1:
            return False
        if self._on_order and "on_order" in self._by_hand:
            return True
        if any(_DEMAND.search(column.words) for column in self._free) and not choices.layout:
            return False
        quantities, has_stock = self._quantities(), "opening_stock" in clues.fields
        may_be_sales = bool(quantities) and not all(_NO_SALE.search(column.words) for column in self._other_dates)
        if self._on_order or (has_stock and self._expiry):
            return bool(self._on_order and self._due) or not may_be_sales
        if has_stock or not quantities or not any(map(_may_name_items, self._free)):
            return False
        if self._due and "on_order" not in self._by_hand:
            return self._are_orders(self._due, quantities, into)
        if self._expiry and len(quantities) == 1 and not (may_be_sales or self._is_purchase):
            if "opening_stock" not in self._by_hand:
                clues.fields["opening_stock"] = quantities[0]
            return True
        return False

    def _column(self, field: str, by_heading: list[Column]) -> Column | None:
        return self._clues.fields.get(field) if field in self._by_hand else next(iter(by_heading), None)

    @property
    def _is_purchase(self) -> bool:
        return any(_PURCHASE.search(column.words) for column in self._free)

    def _quantities(self) -> list[Column]:
        """The columns that could hold the size of a lot. What is still open counts before what was ordered."""
        taken = (self._on_order, self._due, self._expiry, *self._other_dates)
        numeric = [c for c in self._free if c.is_numeric and c not in taken and c.topic is not Topic.MONEY]
        still_open = [column for column in numeric if self._due and _STILL_OPEN.search(column.words)]
        return still_open or [c for c in numeric if c.topic is Topic.QUANTITY or _COUNTED.search(c.words)]

    def _are_orders(self, due: Column, quantities: list[Column], into: Scenario | None) -> bool:
        """Customers' orders have due dates too, so only a sign of purchasing settles it."""
        is_bought = self._is_purchase or "supplier" in self._clues.fields or _arrives(due)
        is_told = self._clues.choices.layout or "due" in self._by_hand
        if is_told or (into and is_bought):
            if quantities[1:]:
                problem = "Which column has the quantities that are still to come?"
                raise Question(problem, *order_answers(quantities), doubt=Doubt.LEANING)
            self._on_order = quantities[0]
            return True
        if due not in self._clues.dates or (self._other_dates and not into):
            return False
        orders, sales = order_answers(quantities), Answer("Demand, on those dates", layout=Shape.LIST)
        problem = f"{quoted(due.label, 30)} may date your orders from suppliers, or demand. What does the table hold?"
        answers = (*orders, sales) if into else (sales, *orders)
        # Scripts rely on such a table being demand. None of theirs has a calendar without labels.
        doubt = Doubt.SLIGHT if into and into.start and isinstance(into.periods, int) else Doubt.NOTED
        raise Question(problem, *answers, doubt=doubt, usual=sales)

    def _ask_about_closed_orders(self) -> None:
        columns = self._clues.columns
        for column in self._free if "opening_stock" not in self._clues.fields else ():
            is_status = column.is_text and column.topic is Topic.KIND and column not in columns.filtered
            labels = values_in(columns.headings, column.position, most=50).values() if is_status else ()
            if closed := [label for label in labels if _NOT_OPEN.fullmatch(words_of(label)) or is_undone(label)]:
                others = tuple(Condition(column=column.reference, value=label, wanted=False) for label in closed)
                raise Question(
                    f"Some orders have {name_list(closed)} under {quoted(column.label, 30)}. Are they on their way?",
                    Answer("No, leave them out", where=others),
                    Answer("Yes, all rows are", where=(Condition.any_value(column.reference),)),
                    doubt=Doubt.LEANING,
                )


def _may_have_dates(column: Column) -> bool:
    if column.is_numeric:
        texts = column.texts[:50]
        return column.topic is not Topic.QUANTITY and (all(map(numeric_date, texts)) or any(map(date_spelling, texts)))
    return column.content in (*PERIODS, Content.NOTHING) or (column.is_text and column.words in _DATE_HEADINGS)


def _arrives(column: Column) -> bool:
    return bool(_ARRIVAL.search(column.words))


def _may_name_items(column: Column) -> bool:
    return column.topic is Topic.ITEM or has_names(column)
