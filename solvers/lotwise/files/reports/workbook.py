"""The plan as a workbook. Its Demand, Items and Inputs sheets can be edited and imported again."""

import io
from collections.abc import Iterable

import xlsxwriter

from lotwise.files.reports.inputs import Entry, item_table, other_inputs
from lotwise.files.reports.order_list import order_headings
from lotwise.files.reports.report import Report
from lotwise.files.reports.sheet_writer import ACCENT, EXCEL_COLUMNS, SheetWriter, Styles
from lotwise.files.tables.choices import Progress, unwatched
from lotwise.files.tables.own_workbook.titles import HEADINGS, SHEET, period_headings
from lotwise.files.tables.sources.source import OWN_AUTHOR
from lotwise.model import expand
from lotwise.model.lot_dates import due_date, expiry_date
from lotwise.model.series import rounded


def workbook(report: Report, progress: Progress = unwatched) -> bytes:
    output = io.BytesIO()
    with xlsxwriter.Workbook(output, {"constant_memory": True}) as book:
        book.set_properties({"author": OWN_AUTHOR})
        styles = Styles(book)
        _summary(styles, report)
        _orders(styles, report)
        _plan(styles, report, lambda share: progress(0.2 + 0.6 * share))
        _stock(styles, report)
        _demand(styles, report)
        progress(0.9)
        _items(styles, report)
        _inputs(styles, report)
    return output.getvalue()


def _width(texts: Iterable[str], least: int = 12) -> int:
    return min(48, max(least, max(map(len, texts), default=0) + 3))


def _name_width(report: Report) -> int:
    return _width(item.name for item in (report.whole or report.scenario).items)


def _period_headings(report: Report) -> list[Entry]:
    periods = report.scenario.periods
    if report.scenario.start:
        return list(map(report.when, range(report.scenario.horizon)))
    return list(periods) if isinstance(periods, tuple) else [*range(1, periods + 1)]


def _date_style(report: Report) -> str:
    return {"day": "day", "month": "month"}.get(report.scenario.period_unit, "date") if report.scenario.start else ""


def _period_widths(report: Report) -> list[int]:
    least = 17 if _date_style(report) == "day" else 10
    return [_width(map(str, _period_headings(report)), least)] * min(report.scenario.horizon, 16_000)


def _summary(styles: Styles, report: Report) -> None:
    scenario, found = report.scenario, report.audit
    writer = SheetWriter(styles, "Summary", [max(24, _name_width(report)), 16, 12, 12, 12, 15])
    writer.sheet.hide_gridlines(2)
    writer.sheet.fit_to_pages(1, 0)
    writer.add([scenario.name], "title")
    writer.add([report.verdict], "muted")
    writer.add([f"{report.when_in_words(0)} to {report.when_in_words(scenario.horizon - 1)}"], "muted")
    writer.add([report.omission or None], "strong")
    for line in report.headlines():
        writer.add([line.title, line.value], ["", "strong" if line.kind == "quantity" else f"strong {line.kind}"])
    if costs := report.costs():
        writer.add([])
        writer.headings(["Part of the cost", "Amount", "Share"], texts=1)
        first = writer.next_row
        for title, cost in costs.items():
            writer.add([title, cost, cost / found.cost], ["", "money", "share"])
        _cost_chart(styles, writer, first)
    writer.add([])
    columns = {"Cost": found.item_costs.sum(axis=1), "Orders": found.item_orders, "Waste": found.item_waste.round(9)}
    if report.failing_items():
        columns |= {"Short": found.item_short.round(9), "Outside limits": found.item_outside_limits.round(9)}
    writer.headings(["Item", *columns], texts=1)
    for item, *figures in zip(scenario.items, *(column.tolist() for column in columns.values()), strict=True):
        writer.add([item.name, *figures], ["", "money", "", "", "", ""])
    if shared := float(found.shared_costs.sum()):
        writer.add(["Shared by items", shared], ["", "money"])


def _cost_chart(styles: Styles, writer: SheetWriter, first: int) -> None:
    chart, last = styles.book.add_chart({"type": "bar"}), writer.next_row - 1
    titles, amounts = (["Summary", first, column, last, column] for column in (0, 1))
    chart.add_series({"categories": titles, "values": amounts, "fill": {"color": ACCENT}, "gap": 60})
    chart.set_title({"name": "Where the money goes", "name_font": {"size": 12}})
    chart.set_legend({"none": True})
    chart.set_y_axis({"reverse": True})
    chart.set_x_axis({"major_gridlines": {"visible": True, "line": {"color": "#ECEEF2"}}, "num_format": "#,##0"})
    writer.sheet.insert_chart(4, 7, chart)


def _orders(styles: Styles, report: Report) -> None:
    orders = report.orders()
    when = _width(map(report.when_in_words, range(report.scenario.horizon)))
    widths = [_name_width(report), _width({order.supplier for order in orders}), when, when, 13, 11, 14, 12]
    writer = SheetWriter(styles, "Orders", widths)
    writer.sheet.fit_to_pages(1, 0)
    writer.headings(headings := order_headings(report), texts=4, frozen_columns=0)
    dates = f"left {_date_style(report)}"
    for order in orders:
        words = (order.item.name, order.supplier, report.when(order.placed), report.when(order.arrives))
        figures = (round(order.quantity, 9), order.packs, order.cost)
        writer.add([*words, *figures, order.status][: len(headings)], ["", "", dates, dates, "", "", "money", "right"])
    writer.sheet.autofilter(0, 0, len(orders), len(headings) - 1)


def _plan(styles: Styles, report: Report, progress: Progress) -> None:
    writer = SheetWriter(styles, "Plan", [_name_width(report), 19, *_period_widths(report)])
    headings = ["Item", report.scenario.period_unit.title(), *_period_headings(report)]
    writer.headings(headings, texts=2, frozen_columns=2, dates=_date_style(report))
    for figures in report.items():
        progress(figures.position / len(report.plan))
        for title, row in figures.rows().items():
            style = {"Demand": "ruled", "Order": "orders", "Arrives": "orders"}.get(title, "")
            values = [value or None if style == "orders" else value for value in rounded(row).tolist()]
            writer.add(
                [figures.item.name, title, *values],
                ["ruled strong" if style == "ruled" else "muted", *[style] * (len(row) + 1)],
            )


def _stock(styles: Styles, report: Report) -> None:
    """Lists the lots on hand and on order with their dates, if there are lots and a calendar."""
    scenario = report.whole or report.scenario
    lots = [(item.name, lot) for item in scenario.items for lot in item.opening_stock if lot.quantity]
    if not (lots and (calendar := scenario.calendar)):
        return
    widths = [_name_width(report), 12, _width(lot.supplier or "" for _, lot in lots), 14, 14, 13]
    writer = SheetWriter(styles, "Stock", widths)
    writer.headings(["Item", "Status", "Supplier", "Due", "Expires", "Quantity"], texts=3, frozen_columns=1)
    for name, lot in lots:
        status = "on hand" if lot.is_on_hand else "overdue" if lot.overdue else "on its way"
        due = None if lot.is_on_hand else due_date(calendar, lot)
        writer.add([name, status, lot.supplier, due, expiry_date(calendar, lot), lot.quantity])


def _demand(styles: Styles, report: Report) -> None:
    scenario = report.whole or report.scenario
    writer = SheetWriter(styles, "Demand", [_name_width(report), *_period_widths(report)])
    writer.add([f"Demand by {scenario.period_unit}"], "title")
    writer.headings(["Item", *_period_headings(report)], texts=1, frozen_columns=1, dates=_date_style(report))
    # An item with a market has no forecast, so it shows what the plan sells.
    sales = {
        item.name: plan.demand for item, plan in zip(report.scenario.items, report.plan, strict=True) if item.market
    }
    for item in scenario.items:
        writer.add(
            [item.name, *(sales[item.name] if item.name in sales else expand(item.demand, scenario.horizon)).tolist()]
        )


def _items(styles: Styles, report: Report) -> None:
    headings, *rows = item_table(report.whole or report.scenario)
    widths = [_name_width(report), _width(str(row[1]) for row in rows), *[15] * (len(headings) - 2)]
    writer = SheetWriter(styles, "Items", widths)
    writer.sheet.fit_to_pages(1, 0)
    writer.headings(headings, texts=2, frozen_columns=1)
    for row in rows:
        writer.add(row, ["", "", *["right"] * (len(row) - 2)])


def _inputs(styles: Styles, report: Report) -> None:
    rows = list(other_inputs(report.whole or report.scenario))
    suppliers, titles = _width(row.supplier or "" for row in rows), _width((row.title for row in rows), least=30)
    writer = SheetWriter(styles, SHEET, [_name_width(report), suppliers, titles, 30, *_period_widths(report)])
    periods = _period_headings(report) if report.scenario.start else period_headings(report.scenario.periods)
    writer.headings([*HEADINGS, *periods], texts=EXCEL_COLUMNS, frozen_columns=3, dates=_date_style(report))
    for row in rows:
        writer.add([row.item, row.supplier, row.title, *row.values], "left")
