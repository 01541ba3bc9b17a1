"""What the report says, in order: the summary, the orders, and each item's plan."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from lotwise.files.reports.order_list import ORDER_HEADINGS
from lotwise.files.reports.report import Headline, ItemFigures, Order, Report
from lotwise.model.precision import NEGLIGIBLE, ROUNDING
from lotwise_gui import formatting
from lotwise_gui.exchange.printed import blocks, charts
from lotwise_gui.exchange.printed.blocks import PageBlock, PrintedTable
from lotwise_gui.exchange.printed.canvas import text_width
from lotwise_gui.formatting import with_cents
from lotwise_gui.theme.colours import Role

MOST_ORDERS = 2000
MOST_ITEMS = 50
MOST_TABLED_PERIODS = 60
_COSTLIEST_ITEMS = 8
_ORDER_SIZE = 7.5


def contents(report: Report, width: float) -> Iterator[PageBlock]:
    yield from _summary(report, width)
    yield from _shortcomings(report, width)
    yield from _order_list(report, report.orders(), width)
    costs = report.audit.item_costs.sum(axis=1)
    shown = np.sort(np.argsort(-costs, kind="stable")[:MOST_ITEMS]).tolist()
    for position in shown:
        yield from _item_plan(report, report.item(position), width)
    if len(shown) < len(costs):
        yield blocks.space(12)
        some, every = formatting.number(len(shown)), formatting.number(len(costs))
        yield blocks.line(f"These are the {some} costliest of {every} items. The workbook has them all.")


def cost_chart(report: Report) -> list[PageBlock]:
    return [blocks.heading("Where the money goes"), _shares(report.costs(), report.audit.cost)]


def item_chart(report: Report, figures: ItemFigures, height: float) -> list[PageBlock]:
    aside = f"{formatting.counted(len(figures.orders), 'order')}  ·  cost {formatting.money(figures.cost.sum())}"
    return [blocks.heading(figures.item.name, aside), _period_chart(report, charts.plan_series(figures), height)]


def _summary(report: Report, width: float) -> Iterator[PageBlock]:
    scenario = report.scenario
    periods = formatting.counted(scenario.horizon, scenario.period_unit)
    size = f"{formatting.counted(len(scenario.items), 'item')} over {periods}"
    span = f", {report.when_in_words(0)} to {report.when_in_words(scenario.horizon - 1)}"
    yield blocks.line("ORDER PLAN", 8, Role.ACCENT, bold=True)
    yield blocks.line(scenario.name, 20, Role.TEXT, bold=True)
    yield blocks.line(size + (span if scenario.has_labels else ""))
    yield from blocks.paragraph(scenario.description, width)
    yield blocks.space(6)
    yield from blocks.paragraph(report.verdict, width, Role.GOOD if report.proven else Role.WARNING, bold=True)
    yield from blocks.paragraph(report.omission, width, Role.ERROR, bold=True)
    yield blocks.space(10)
    yield blocks.cards([(line.title, _headline_text(line)) for line in report.headlines()])
    if report.costs():
        yield from cost_chart(report)
    if len(scenario.items) > 1 and report.audit.cost:
        costs = report.audit.item_costs.sum(axis=1)
        costliest = np.argsort(-costs, kind="stable")[:_COSTLIEST_ITEMS].tolist()
        yield blocks.heading("Cost by item" if len(costliest) == len(costs) else "The costliest items")
        yield _shares({scenario.items[row].name: float(costs[row]) for row in costliest}, report.audit.cost)
        by_period = sum((figures.cost for figures in report.items()), report.audit.shared_costs.sum(axis=0))
        yield blocks.heading(f"Cost by {scenario.period_unit}")
        yield _period_chart(report, [charts.Series("Cost", by_period, Role.ORDERS)], 120)


def _headline_text(line: Headline) -> str:
    if line.kind == "share":
        return formatting.percent(line.value)
    return formatting.money(line.value) if line.kind == "money" else formatting.number(line.value)


def _shares(amounts: dict[str, float], total: float) -> PageBlock:
    height = len(amounts) * charts.BAR_ROW
    return PageBlock(height, lambda canvas, area: charts.draw_shares(canvas, area, amounts, total))


def _period_chart(report: Report, plotted: Sequence[charts.Series], height: float) -> PageBlock:
    return PageBlock(height, lambda canvas, area: charts.draw_period_chart(canvas, area, report, plotted))


def _shortcomings(report: Report, width: float) -> Iterator[PageBlock]:
    if not (failing := report.failing_items()):
        return
    yield blocks.heading("What the plan cannot meet", formatting.counted(len(failing), "item"))
    table = PrintedTable([width * share for share in (0.3, 0.2, 0.19, 0.19, 0.12)], texts=4)
    yield (headings := table.headings(["Item", "What", "First in", "Last in", "Units"]))
    for figures in map(report.item, failing[:MOST_ITEMS]):
        for title, row in figures.shortcomings().items():
            periods = map(report.when_in_words, np.flatnonzero(row)[[0, -1]].tolist())
            yield table.row([figures.item.name, title, *periods, formatting.number(row.sum())], headings)
    if len(failing) > MOST_ITEMS:
        yield blocks.space(6)
        yield blocks.line(f"These are the worst {MOST_ITEMS}. The workbook has them all.")


def _order_list(report: Report, orders: Sequence[Order], width: float) -> Iterator[PageBlock]:
    yield blocks.heading("Orders to place", formatting.counted(len(orders), "order"))
    if not orders:
        yield blocks.line("Nothing needs to be ordered.")
        return
    shown = orders[:MOST_ORDERS]
    columns = ["Order in", "Supplier", "Item", "Arrives", "Quantity", "Packs", "Cost", "Status"]
    if all(order.packs is None for order in shown):
        columns.remove("Packs")
    rows = [_order_cells(report, order) for order in shown]
    table = PrintedTable(_order_widths(columns, rows, width), texts=4, size=_ORDER_SIZE)
    yield (headings := table.headings(columns))
    for position, (order, cells) in enumerate(zip(shown, rows, strict=True)):
        last = position + 1 == len(shown) or shown[position + 1].placed != order.placed
        yield table.row([cells[title] for title in columns], headings, ends_group=last and len(report.plan) > 1)
    if any(map(_is_pinned, shown)):
        yield blocks.space(6)
        yield blocks.line("* Pinned: the planner fixed this order.")
    if len(shown) < len(orders):
        yield blocks.space(6)
        some, every = formatting.number(len(shown)), formatting.number(len(orders))
        yield blocks.line(f"These are the first {some} of {every} orders. The order list has them all.")


def _order_cells(report: Report, order: Order) -> dict[str, str]:
    values = (
        order.item.name, order.supplier, *map(report.when_in_words, (order.placed, order.arrives)),
        ("* " if _is_pinned(order) else "") + formatting.number(order.quantity),
        "" if order.packs is None else formatting.number(order.packs),
        with_cents(order.cost), order.status,
    )  # fmt: skip
    return dict(zip(ORDER_HEADINGS, values, strict=True))


def _order_widths(columns: Sequence[str], rows: Sequence[dict[str, str]], width: float) -> list[float]:
    """Dates and figures get the room that they need, and the names share the rest."""
    needed = {}
    for title in columns:
        widest = max(text_width(text, _ORDER_SIZE) for text in {cells[title] for cells in rows})
        needed[title] = min(max(widest, text_width(title, _ORDER_SIZE, True)) + 10, width / 3)
    names = needed["Item"] + needed["Supplier"]
    room = max(width - sum(needed.values()) + names, width / 4)
    needed |= {title: needed[title] * room / names for title in ("Item", "Supplier")}
    return [each * width / sum(needed.values()) for each in needed.values()]


def _is_pinned(order: Order) -> bool:
    pins = next(supplier.pinned for supplier in order.item.suppliers if supplier.name == order.supplier)
    pin = pins[order.placed] if isinstance(pins, tuple) else pins
    return pin is not None and math.isclose(pin, order.quantity, rel_tol=NEGLIGIBLE)


def _figure(title: str, value: float) -> str:
    if abs(value) <= ROUNDING:
        return "–"
    return with_cents(value) if title == "Price" else formatting.number(value)


def _item_plan(report: Report, figures: ItemFigures, width: float) -> Iterator[PageBlock]:
    horizon, size, titles = report.scenario.horizon, 7.5, 84
    title_block, chart = item_chart(report, figures, 135)
    yield from (title_block, replace(chart, stays_with_next=horizon <= MOST_TABLED_PERIODS))
    if horizon > MOST_TABLED_PERIODS:
        return
    rows = {title: [_figure(title, value) for value in values.tolist()] for title, values in figures.rows().items()}
    labels = [report.scenario.period_label(period) for period in range(horizon)]
    widest = max(text_width(cell, size, True) for cells in (labels, *rows.values()) for cell in set(cells))
    fitting = max(4, int((width - titles) / (widest + 9)))
    across = math.ceil(horizon / math.ceil(horizon / fitting))
    for start in range(0, horizon, across):
        part = slice(start, start + across)
        table = PrintedTable([titles, *[(width - titles) / across] * len(labels[part])], texts=1, size=size)
        yield replace(blocks.space(7), stays_with_next=True)
        yield (headings := table.headings([report.scenario.period_unit.title(), *labels[part]]))
        for position, (title, cells) in enumerate(rows.items()):
            role = Role.ORDERS if title == "Order" else Role.TEXT
            yield table.row([title, *cells[part]], headings, role, keep=position + 1 < len(rows))
