"""Exports of a plan that has a calendar, orders on their way, shortages, or an item without a plan."""

from dataclasses import replace
from datetime import date

import pytest

from lotwise.files.reports.order_list import orders_csv
from lotwise.files.reports.report import Report
from lotwise.files.reports.workbook import workbook
from lotwise.solving import solve
from lotwise.week.count import on_hand, on_order
from lotwise.week.moving_on import move_on
from tests.support.build import item, scenario
from tests.support.tables import imported
from tests.support.workbooks import exported_sheets, saved, sheets_of, without_orders

LOTS = [
    {"quantity": 12, "shelf_life": 2, "expiry": "2027-01-05", "age": 1, "on_shelf": 2},
    {"quantity": 3, "arrives": 2, "supplier": "Dairy", "due": "2026-12-15", "overdue": True},
    {"quantity": 1, "on_order": True},
]
DAIRY = {"lead_time": 1, "pinned": [20, None, None], "placed": True}
MILK = item([10, 20, 30], DAIRY, opening_stock=LOTS, waiting=[0, 2], backlog_cost=1, back_room={}, holding_cost=1)
SHOP = scenario(MILK, period_unit="week", start="2026-12-21", best_effort=True)


def csv_rows(report):
    return orders_csv(report).decode("utf-8-sig").splitlines()[1:]


def test_orders_have_dates_and_say_whether_they_are_placed():
    report = Report.of_result(solve(SHOP))
    assert (report.plan[0].deliveries.for_period < 0).any()
    assert csv_rows(report) == [
        "Milk,Dairy,2026-12-21,2026-12-28,20,,0,placed",
        "Milk,Dairy,2026-12-28,2027-01-04,26,,0,proposed",
    ]
    sheets, mondays = sheets_of(report), [date(2026, 12, 21), date(2026, 12, 28), date(2027, 1, 4)]
    assert sheets["Orders"][1] == ["Milk", "Dairy", *mondays[:2], 20, "", 0, "placed"]
    assert sheets["Plan"][0][2:] == sheets["Demand"][1][1:] == sheets["Inputs"][0][4:] == mondays
    assert [row[1:5] for row in sheets["Stock"][1:3]] == [
        ["on hand", "", "", date(2027, 1, 5)],
        ["overdue", "Dairy", date(2026, 12, 15), ""],
    ]


@pytest.mark.parametrize(
    ("labels", "written"),
    [(("2026-W52", "2026-W53", "2027-W01"), "2026-W52"), (("21 Dec", "28 Dec", "4 Jan"), "2026-12-21")],
)
def test_the_order_list_keeps_only_labels_that_state_the_date(labels, written):
    assert csv_rows(Report.of_result(solve(replace(SHOP, periods=labels))))[0].split(",")[2] == written


@pytest.mark.parametrize(
    "changes",
    [{}, {"periods": ("a", "", "2026-W02")}, {"period_unit": "day"}, {"period_unit": "month", "start": "2027-01-31"},
     {"periods": 1, "items": [item([1])]}, {"start": None, "periods": ("2026-12-21", "2026-12-28", "2027-01-04")}],
)  # fmt: skip
def test_a_workbook_comes_back_with_its_calendar_and_its_state(tmp_path, changes):
    original = replace(SHOP, **changes)
    (path := tmp_path / "a.xlsx").write_bytes(workbook(without_orders(original)))
    assert imported(path).scenario == imported(path, into=original).scenario == original


def test_a_spreadsheet_that_forgets_the_author_keeps_the_dates(tmp_path):
    assert imported(saved(tmp_path / "a.xlsx", exported_sheets(SHOP), author="")).scenario == SHOP


def test_last_weeks_workbook_does_not_bring_back_last_weeks_stock(tmp_path):
    sheets, moved = exported_sheets(SHOP), move_on(SHOP, None).scenario
    sheets["Demand"][2][2] = 25
    result = imported(saved(tmp_path / "a.xlsx", sheets), into=moved)
    assert result.scenario == moved.with_items({0: replace(moved.items[0], demand=(25, 30, 30))})
    assert "only its demand was taken" in " ".join(result.notes)


def test_next_weeks_workbook_brings_its_own_stock(tmp_path):
    moved = move_on(SHOP, None, keep_end=True).scenario
    assert imported(saved(tmp_path / "a.xlsx", exported_sheets(moved)), into=SHOP).scenario == moved


def test_a_workbook_whose_demand_rolls_on_moves_the_scenario_on(tmp_path):
    sheets = exported_sheets(SHOP)
    for row, added in zip(sheets["Demand"][1:], (date(2027, 1, 11), 40), strict=True):
        row[1:] = [*row[2:], added]
    path = saved(tmp_path / "a.xlsx", sheets)
    moved = imported(path, into=SHOP).scenario
    (milk,) = moved.items
    assert (moved.start, milk.demand, on_hand(milk), on_order(milk)) == (date(2026, 12, 28), (20, 30, 40), 0, 24)
    assert "Check the stock" in " ".join(imported(path).notes)


def test_what_is_short_or_outside_the_limits_is_shown():
    milk = item([10, 5], {"lead_time": 1, "capacity": 6}, opening_stock=8, safety_stock=4)
    sheets = sheets_of(Report.of_result(solve(scenario(milk, best_effort=True))))
    assert {"Units short": 2, "Outside limits": 3}.items() <= {row[0]: row[1] for row in sheets["Summary"]}.items()
    assert sheets["Plan"][-2:] == [["Milk", "Short", 2, 0], ["Milk", "Below safety stock", 0, 3]]


def test_a_workbook_has_the_plans_that_exist_and_the_inputs_of_all_items(tmp_path):
    both = scenario(item([5, 5], {"lead_time": 1}, name="Rye"), item([1, 2]))
    report = Report.of_planned_items(solve(both), {})
    sheets = sheets_of(report)
    assert {row[0] for row in sheets["Orders"][1:]} == {"Milk"}
    assert sheets["Summary"][3][0] == '1 item has no plan, and is left out: "Rye".'
    assert imported(saved(tmp_path / "a.xlsx", sheets)).scenario == both
