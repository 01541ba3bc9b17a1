"""The orders as CSV, for a purchasing system or a spreadsheet."""

import csv
import io
from collections.abc import Callable

from lotwise.files.reports.report import Order, Report
from lotwise.files.tables.label_dates import Dating, dating_of_labels
from lotwise.files.tables.names import inert
from lotwise.files.tables.numbers import DecimalMark

ORDER_HEADINGS = ("Item", "Supplier", "Order in", "Arrives", "Quantity", "Packs", "Cost", "Status")


def order_headings(report: Report) -> tuple[str, ...]:
    """Status is there only once an order is placed, so that a script that knows no such orders finds its columns."""
    has_placed = any(supplier.placed for item in report.scenario.items for supplier in item.suppliers)
    return ORDER_HEADINGS if has_placed else ORDER_HEADINGS[:-1]


def usual_delimiter(decimal_mark: DecimalMark) -> str:
    return ";" if decimal_mark == "," else ","


def orders_csv(
    report: Report,
    decimal_mark: DecimalMark = ".",
    wanted: Callable[[Order], bool] | None = None,
    delimiter: str | None = None,
) -> bytes:
    """The orders as UTF-8 with the mark that Excel needs. The default `delimiter` suits the decimal mark."""

    def number(value: float | None) -> str:
        return "" if value is None else f"{value:.6f}".rstrip("0").rstrip(".").replace(".", decimal_mark)

    text = io.StringIO()
    writer = csv.writer(text, delimiter=delimiter or usual_delimiter(decimal_mark))
    writer.writerow(headings := order_headings(report))
    periods = _period_texts(report)
    for order in filter(wanted, report.orders()):
        words = (order.item.name, order.supplier, periods(order.placed), periods(order.arrives))
        cells = (*map(inert, words), *map(number, (order.quantity, order.packs, order.cost)), order.status)
        writer.writerow(cells[: len(headings)])
    return text.getvalue().encode("utf-8-sig")


def _period_texts(report: Report) -> Callable[[int], str]:
    """Dates are written as 2026-12-21. Labels that spell the same dates with their years stay, as scripts know them."""
    calendar, labels = report.scenario.calendar, report.scenario.periods
    spelled = calendar and dating_of_labels(labels, calendar.unit) == Dating(calendar)
    kept = labels if spelled and isinstance(labels, tuple) else ()
    return lambda period: kept[period] if period < len(kept) else str(report.when(period))
