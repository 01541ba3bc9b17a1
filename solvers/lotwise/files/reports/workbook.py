"""The plan as a workbook. Its Demand, Items and Inputs sheets can be edited and imported again."""

import io
from collections.abc import Iterable

import xlsxwriter

from lotwise.files.reports.inputs import Entry, item_table, other_inputs
from lotwise.files.reports.order_list import ORDER_HEADINGS
from lotwise.files.reports.report import Report
from lotwise.files.reports.sheet_writer import ACCENT, EXCEL_COLUMNS, SheetWriter, Styles
from lotwise.files.tables.choices import Progress, unwatched
from lotwise.files.tables.own_workbook.titles import HEADINGS, SHEET, period_headings
from lotwise.files.tables.sources.source import OWN_AUTHOR
from lotwise.model import expand
from lotwise.model.series import rounded


def workbook(report: Report, progress: Progress = unwatched) -> bytes:
    output = io.BytesIO()
    with xlsxwriter.Workbook(output, {"constant_memory": True}) as book:
        book.set_properties({"author": OWN_AUTHOR})
        styles = Styles(book)
        _summary(styles, report)
        _orders(styles, report)
        _plan(styles, report, lambda share: progress(0.2 + 0.6 * share))
        _demand(styles, report)
        progress(0.9)
        _items(styles, report)
        _inputs(styles, report)
    return output.getvalue()


def _width(texts: Iterable[str], least: int = 12) -> int:
    return min(48, max(least, max(map(len, texts), default=0) + 3))


def _name_width(report: Report) -> int:
    return _width(item.name for item in report.scenario.items)


def _period_headings(report: Report) -> list[Entry]:
    periods = report.scenario.periods
    return list(periods) if isinstance(periods, tuple) else [*range(1, periods + 1)]


def _period_widths(report: Report) -> list[int]:
    return [_width(map(str, _period_headings(report)), least=10)] * min(report.scenario.horizon, 16_000)


def _summary(styles: Styles, report: Report) -> None:
    scenario, found = report.scenario, report.audit
    writer = SheetWriter(styles, "Summary", [max(24, _name_width(report)), 16, 12, 12])
    writer.sheet.hide_gridlines(2)
    writer.sheet.fit_to_pages(1, 0)
    writer.add([scenario.name], "title")
    writer.add([report.verdict], "muted")
    writer.add([f"{scenario.period_title(0)} to {scenario.period_title(scenario.horizon - 1)}"], "muted")
    writer.add([])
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
    writer.headings(["Item", "Cost", "Orders", "Waste"], texts=1)
    figures = zip(
        found.item_costs.sum(axis=1).tolist(), found.item_orders.tolist(), found.item_waste.tolist(), strict=True
    )
    for item, (cost, orders, waste) in zip(scenario.items, figures, strict=True):
        writer.add([item.name, cost, orders, round(waste, 9)], ["", "money", "", ""])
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
    writer.sheet.insert_chart(4, 5, chart)


def _orders(styles: Styles, report: Report) -> None:
    orders = report.orders()
    when = _width(map(report.scenario.period_title, range(report.scenario.horizon)))
    widths = [_name_width(report), _width({order.supplier for order in orders}), when, when, 13, 11, 14]
    writer = SheetWriter(styles, "Orders", widths)
    writer.sheet.fit_to_pages(1, 0)
    writer.headings(ORDER_HEADINGS, texts=4, frozen_columns=0)
    for order in orders:
        words = report.order_words(order)
        writer.add([*words, round(order.quantity, 9), order.packs, order.cost], [""] * 6 + ["money"])
    writer.sheet.autofilter(0, 0, len(orders), len(ORDER_HEADINGS) - 1)


def _plan(styles: Styles, report: Report, progress: Progress) -> None:
    writer = SheetWriter(styles, "Plan", [_name_width(report), 17, *_period_widths(report)])
    writer.headings(["Item", report.scenario.period_unit.title(), *_period_headings(report)], texts=2, frozen_columns=2)
    for figures in report.items():
        progress(figures.position / len(report.plan))
        for title, row in figures.rows().items():
            style = {"Demand": "ruled", "Order": "orders", "Arrives": "orders"}.get(title, "")
            values = [value or None if style == "orders" else value for value in rounded(row).tolist()]
            writer.add(
                [figures.item.name, title, *values],
                ["ruled strong" if style == "ruled" else "muted", *[style] * (len(row) + 1)],
            )


def _demand(styles: Styles, report: Report) -> None:
    scenario = report.scenario
    writer = SheetWriter(styles, "Demand", [_name_width(report), *_period_widths(report)])
    writer.add([f"Demand by {scenario.period_unit}"], "title")
    writer.headings(["Item", *_period_headings(report)], texts=1, frozen_columns=1)
    for item, plan in zip(scenario.items, report.plan, strict=True):
        # An item with a market has no forecast, so it shows what the plan sells.
        writer.add([item.name, *(plan.demand if item.market else expand(item.demand, scenario.horizon)).tolist()])


def _items(styles: Styles, report: Report) -> None:
    headings, *rows = item_table(report.scenario)
    widths = [_name_width(report), _width(str(row[1]) for row in rows), *[15] * (len(headings) - 2)]
    writer = SheetWriter(styles, "Items", widths)
    writer.sheet.fit_to_pages(1, 0)
    writer.headings(headings, texts=2, frozen_columns=1)
    for row in rows:
        writer.add(row, ["", "", *["right"] * (len(row) - 2)])


def _inputs(styles: Styles, report: Report) -> None:
    rows = list(other_inputs(report.scenario))
    suppliers, titles = _width(row.supplier or "" for row in rows), _width((row.title for row in rows), least=30)
    writer = SheetWriter(styles, SHEET, [_name_width(report), suppliers, titles, 30, *_period_widths(report)])
    writer.headings([*HEADINGS, *period_headings(report.scenario.periods)], texts=EXCEL_COLUMNS, frozen_columns=3)
    for row in rows:
        writer.add([row.item, row.supplier, row.title, *row.values], "left")
