import csv
import io
import zipfile

import pytest
from hypothesis import Phase, given, settings
from hypothesis import strategies as st
from python_calamine import CalamineWorkbook

from lotwise.files.reports.order_list import orders_csv
from lotwise.files.reports.report import Report
from lotwise.files.reports.workbook import workbook
from lotwise.solving import solve
from tests.support.build import item, scenario
from tests.support.tables import imported
from tests.support.workbooks import without_orders

AWKWARD = [
    "=SUM(A1)",
    "<b>Milk",
    "<r>x</r>",
    "+1",
    "@a",
    "007",
    "Total",
    "Item",
    "Jan",
    " a ",
    "A",
    "a",
    "1,5",
    "_x0041_",
]


@pytest.fixture(scope="module")
def report():
    supplier = {"name": "@Farm", "cost": {"fixed": 10, "unit": 1.5}, "lead_time": 1}
    milk = item([0, 4.5, 2], supplier, name="=SUM(A1)", holding_cost=1)
    return Report.of_result(solve(scenario(milk, period_unit="week")))


def test_the_order_list_has_audited_costs_and_no_formulas(report):
    rows = list(csv.reader(io.StringIO(orders_csv(report).decode("utf-8-sig"))))
    assert rows[1:] == [["'=SUM(A1)", "'@Farm", "Week 1", "Week 2", "6.5", "", "19.75"]]
    assert orders_csv(report, ",").decode().endswith("Week 2;6,5;;19,75\r\n")


def test_the_workbook_shows_the_plan_and_keeps_names_as_text(report):
    data = workbook(report)
    book = CalamineWorkbook.from_filelike(io.BytesIO(data))
    assert book.sheet_names == ["Summary", "Orders", "Plan", "Demand", "Items", "Inputs"]
    assert ["Total cost", 21.75, "", ""] in book.get_sheet_by_name("Summary").to_python()
    assert ["=SUM(A1)", "Closing stock", 0, 2, 0] in book.get_sheet_by_name("Plan").to_python()
    assert book.get_sheet_by_name("Items").to_python()[1][:4] == ["=SUM(A1)", "@Farm", 10, 1.5]
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        assert not any(b"<f>" in archive.read(name) for name in archive.namelist())


def test_a_plan_that_was_changed_by_hand_is_not_called_best(report):
    assert report.verdict == "Proven best: no plan is cheaper."
    assert without_orders(report.scenario).verdict.startswith("Changed by hand, so not proven best. It breaks a rule")


NAMES = st.sampled_from(AWKWARD) | st.text(st.characters(categories=("L", "N", "P", "S")), min_size=1, max_size=6)
AMOUNTS = st.integers(1, 10**6) | st.integers(1, 10**6).map(lambda thousandths: thousandths / 1000)


@st.composite
def simple_scenarios(draw):
    horizon = draw(st.integers(1, 4))
    labels = st.lists(
        st.sampled_from(["Jan", "2026-01-05", "1/2/2026", "W1", "7", "Spring", "=A1", "Price"]),
        min_size=horizon,
        max_size=horizon,
    )
    suppliers = st.fixed_dictionaries(
        {"name": NAMES, "cost": st.fixed_dictionaries({}, optional={"fixed": AMOUNTS, "unit": AMOUNTS})},
        optional={
            "lead_time": st.integers(0, 3),
            "shelf_life": st.integers(1, 9),
            "pack_size": AMOUNTS,
            "min_order": AMOUNTS,
        },
    )
    items = st.fixed_dictionaries(
        {
            "name": NAMES,
            "demand": st.lists(st.just(0) | AMOUNTS, min_size=horizon, max_size=horizon),
            "suppliers": st.lists(suppliers, min_size=1, max_size=2, unique_by=lambda each: each["name"]),
        },
        optional=dict.fromkeys(("holding_cost", "opening_stock", "safety_stock", "backlog_cost"), AMOUNTS),
    )
    return scenario(
        *draw(st.lists(items, min_size=1, max_size=4, unique_by=lambda each: each["name"])),
        periods=draw(st.just(horizon) | labels),
        period_unit=draw(st.sampled_from(["period", "day", "week", "month"])),
    )


@settings(max_examples=25, phases=[Phase.generate])  # Shrinking would write thousands of workbooks.
@given(simple_scenarios())
def test_export_then_import_changes_nothing(tmp_path, original):
    path = tmp_path / "Base.xlsx"
    path.write_bytes(workbook(without_orders(original)))
    assert imported(path).scenario == original
