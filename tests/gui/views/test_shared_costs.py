"""A cost that belongs to no single item shows in every total."""

import io

import numpy as np
import pytest
from python_calamine import CalamineWorkbook

from lotwise.files.reports.report import Report
from lotwise.files.reports.workbook import workbook
from lotwise.model.paths import replace_at
from lotwise.result import Observer, Options
from lotwise.solving import solve
from lotwise_gui.background.savings import find_baseline
from lotwise_gui.document.shown_plan import own_plan, solver_plan
from lotwise_gui.views.plan_summary import PlanSummary
from tests.support.build import item, scenario
from tests.support.shared_costs import charge_for_resources

ON_THE_LINE = {"cost": {"fixed": 5}, "uses": {"Line": {"unit": 1}}}
PAIR = scenario(
    item([10, 10], ON_THE_LINE, "Rye", holding_cost=1),
    item([4, 0], ON_THE_LINE, "Oat"),
    item([1, 1], {"cost": 2}, "Salt"),
    resources=[{"name": "Line"}],
)


@pytest.fixture
def result(monkeypatch):
    charge_for_resources(monkeypatch, 30)
    found = solve(PAIR, Options(method="lot-for-lot"))
    assert found.cost == 15 + 4 + 60
    return found


def test_the_costs_by_period_add_up_to_the_total(result):
    assert PlanSummary.of_plan(PAIR, result.plan).costs.sum(axis=0).tolist() == [42, 37]


def test_an_own_order_is_credited_with_the_shared_cost_that_it_saves(result):
    best = solver_plan(result, PAIR, 0)
    own = own_plan(PAIR, 0, {"Rye": np.array([[20.0, 0.0]])}, best, result)
    assert own.net_cost - best.net_cost == 10 - 5 - 30


def test_the_baseline_keeps_the_shared_cost_of_a_group_that_did_not_change(result):
    first = find_baseline(PAIR, None, Observer())
    edited = replace_at(PAIR, ("items", 2, "demand"), [1, 2])
    assert (first.net_cost, find_baseline(edited, first, Observer()).net_cost) == (79, 81)


def test_the_workbook_lists_it_under_the_items(result):
    book = CalamineWorkbook.from_filelike(io.BytesIO(workbook(Report.of_result(result))))
    assert book.get_sheet_by_name("Summary").to_python()[-1][:2] == ["Shared by items", 60]
