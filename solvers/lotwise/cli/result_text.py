"""A result for a person to read in a terminal."""

import numpy as np

from lotwise.cli.text_table import printable, table
from lotwise.gap_wording import gap_words
from lotwise.model import Scenario
from lotwise.model.objective import COST_TITLES
from lotwise.model.wording import counted, units
from lotwise.plan import Audit, Plan, goal_values, trace
from lotwise.result import Result, Status


def describe(result: Result) -> str:
    blocks = [f"{printable(result.scenario.name)}: {_verdict(result)}"]
    if result.message:
        blocks[0] += "".join(f"\n  {printable(line)}" for line in result.message.splitlines())
    if (planned := result.planned_part) and planned.audit and (plan := planned.plan):
        scenario = planned.scenario
        if planned is not result:
            blocks.append(f"The plan for the other {counted(len(plan), 'item')}:")
        blocks += [_costs(planned, planned.audit), _shortages(planned), _orders(scenario, plan), _sales(scenario, plan)]
    return "\n\n".join(filter(None, blocks))


def _verdict(result: Result) -> str:
    if result.status == Status.INFEASIBLE:
        return "no plan is possible"
    if result.status == Status.STOPPED:
        return "no plan was found"
    proof = f"a plan, {gap_words(result) or 'not proven best'}"
    return f"{'proven best' if result.status == Status.OPTIMAL else proof} ({result.method}, {result.seconds:.2f} s)"


def _costs(result: Result, report: Audit) -> str:
    rows = [(COST_TITLES[part], f"{cost:,.2f}") for part, cost in report.costs.items() if cost]
    rows.append(("Total cost", f"{report.cost:,.2f}"))
    if any(item.market for item in result.scenario.items):
        rows += [("Revenue", f"{report.revenue:,.2f}"), ("Profit", f"{-report.net_cost:,.2f}")]
    if report.waste:
        rows.append(("Waste (units)", _quantity(report.waste)))
    if report.short:
        rows.append(("Short (units)", _quantity(report.short)))
    if report.outside_limits:
        rows.append(("Outside the stock limits (units)", _quantity(report.outside_limits)))
    if result.satisfaction is not None:
        rows.append(("Satisfaction", f"{result.satisfaction:.1%}"))
    for rank, at in enumerate(goal_values(result.scenario, report), start=1):
        verdict = f"{_quantity(at.miss)} over target" if at.miss else "met"
        rows.append((f"Goal {rank}: {at.goal.measure.replace('_', ' ')} ({verdict})", _quantity(at.value)))
    rows += [(name.replace("_", " ").capitalize(), _quantity(value)) for name, value in result.statistics.items()]
    return table(("Figure", "Amount"), rows, numbers=1)


def _shortages(result: Result) -> str:
    scenario, rows = result.scenario, []
    for position in np.flatnonzero(result.audit.item_short).tolist() if result.audit else ():
        if plan := result.items[position].plan:
            short = trace(scenario, position, plan).short[0]
            name = scenario.items[position].name
            rows += [(name, scenario.period_name(at), _quantity(short[at])) for at in np.flatnonzero(short).tolist()]
    return table(("Item", "Short in", "Units"), rows, numbers=1) if rows else ""


def _orders(scenario: Scenario, plan: Plan) -> str:
    rows = []
    for item, item_plan in zip(scenario.items, plan, strict=True):
        for placed, index in np.argwhere(item_plan.orders.T).tolist():
            supplier = item.suppliers[index]
            when = (scenario.period_name(placed), scenario.period_name(placed + supplier.lead_time))
            rows.append((item.name, supplier.name, *when, _quantity(item_plan.orders[index, placed])))
    headings = ("Item", "Supplier", "Order in", "Arrives", "Quantity")
    return table(headings, rows, numbers=1) if rows else "  Nothing to order."


def _sales(scenario: Scenario, plan: Plan) -> str:
    """A table of the planned demand, for items whose demand is a decision too."""
    rows = []
    for item, item_plan in zip(scenario.items, plan, strict=True):
        if item.market or scenario.fuzzy:
            for period, sold in enumerate(item_plan.demand):
                price = "" if item_plan.prices is None else f"{item_plan.prices[period]:,.2f}"
                rows.append((item.name, scenario.period_name(period), _quantity(sold), price))
    columns = 4 if any(row[3] for row in rows) else 3
    headings = ("Item", "When", "Planned demand", "Price")[:columns]
    return table(headings, [row[:columns] for row in rows], numbers=columns - 2) if rows else ""


def _quantity(value: float) -> str:
    return units(value, 4)
