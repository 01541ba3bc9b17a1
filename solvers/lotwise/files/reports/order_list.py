"""The orders as CSV, for a purchasing system or a spreadsheet."""

import csv
import io
from collections.abc import Callable

from lotwise.files.reports.report import Order, Report
from lotwise.files.tables.names import inert
from lotwise.files.tables.numbers import DecimalMark

ORDER_HEADINGS = ("Item", "Supplier", "Order in", "Arrives", "Quantity", "Packs", "Cost")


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
    writer.writerow(ORDER_HEADINGS)
    for order in filter(wanted, report.orders()):
        words = report.order_words(order)
        writer.writerow((*map(inert, words), *map(number, (order.quantity, order.packs, order.cost))))
    return text.getvalue().encode("utf-8-sig")
