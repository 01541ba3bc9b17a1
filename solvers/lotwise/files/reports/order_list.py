"""The orders as CSV, for a purchasing system or a spreadsheet."""

import csv
import io
from collections.abc import Callable

from lotwise.files.reports.report import Order, Report
from lotwise.files.tables.names import FORMULA_SIGNS
from lotwise.files.tables.numbers import DecimalMark

ORDER_HEADINGS = ("Item", "Supplier", "Order in", "Arrives", "Quantity", "Packs", "Cost")


def orders_csv(report: Report, decimal_mark: DecimalMark = ".", wanted: Callable[[Order], bool] | None = None) -> bytes:
    """UTF-8 with the mark that Excel needs. Where decimals follow a comma, semicolons separate the cells."""

    def number(value: float | None) -> str:
        return "" if value is None else f"{value:.6f}".rstrip("0").rstrip(".").replace(".", decimal_mark)

    text = io.StringIO()
    writer = csv.writer(text, delimiter=";" if decimal_mark == "," else ",")
    writer.writerow(ORDER_HEADINGS)
    for order in filter(wanted, report.orders()):
        words = (order.item.name, order.supplier, report.period_label(order.placed), report.period_label(order.arrives))
        writer.writerow((*map(_inert, words), *map(number, (order.quantity, order.packs, order.cost))))
    return text.getvalue().encode("utf-8-sig")


def _inert(text: str) -> str:
    """A spreadsheet would run "=SUM(A1)" as a formula, quoted or not."""
    return f"'{text}" if text.startswith(FORMULA_SIGNS) or text.lstrip().startswith(FORMULA_SIGNS) else text
