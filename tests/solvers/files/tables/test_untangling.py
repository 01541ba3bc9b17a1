"""Tables that were laid out for the eye: stacked headings, groups, subtotals, merged and hidden cells."""

import random
from itertools import pairwise

import numpy as np
import pytest
import xlsxwriter

from lotwise.files.tables.choices import Question
from lotwise.files.tables.sums import find_totals
from tests.support.tables import demand, demand_of, imported, likeliest, notes

MONTHS = ("Nov 2025", "Dec 2025", "Jan 2026")
EXPECTED = {"Tea": [14, 3, 27], "Rye": [5, 38, 9], "Oats": [21, 7, 12]}
ROWS = "Tea,14,3,27\nRye,5,38,9\nOats,21,7,12"
HEAD = "Nov 2025,Dec 2025,Jan 2026"


def with_values():
    return "\n".join(f"{name}," + ",".join(f"{n},{3 * n}" for n in series) for name, series in EXPECTED.items())


def by_item(heading):
    lines = "Nov 2025,{}\nDec 2025,{}\nJan 2026,{}"
    return "\n".join(heading.format(name) + lines.format(*series) for name, series in EXPECTED.items())


TANGLED = {
    "years over months": f",2025,,2026\nZorp,Nov,Dec,Jan\n{ROWS}",
    "years over quarters over months": f"Item,2025,,2026\n,Q4,,Q1\n,Nov,Dec,Jan\n{ROWS}",
    "years over the numbers of months": f",2025,,2026\nItem,11,12,1\n{ROWS}",
    "Chinese years over months": f"品名,2025年,,2026年\n,11月,12月,1月\n{ROWS}",
    "years over short Finnish months": f",2025,,2026\nTuote,marras,joulu,tammi\n{ROWS}",
    "short Turkish months": f"Ürün,Kas 2025,Ara 2025,Oca 2026\n{ROWS}",
    "months over Qty and Value": f"Item,Nov 2025,,Dec 2025,,Jan 2026,\n,Qty,Value,Qty,Value,Qty,Value\n{with_values()}",
    "a measure in each heading": "Item," + ",".join(f"{m} Qty,{m} Value" for m in MONTHS) + f"\n{with_values()}",
    "items over Qty and Value": ",Tea,,Rye,,Oats,\nMonth,Qty,Value,Qty,Value,Qty,Value\n"
    "Nov 2025,14,1,5,1,21,1\nDec 2025,3,2,38,2,7,2\nJan 2026,27,4,9,4,12,4",
    "a total column under any name": f"Zorp,{HEAD},Blip\nTea,14,3,27,44\nRye,5,38,9,52\nOats,21,7,12,40",
    "a total among the items": "Zorp,Tea,Rye,Oats,Blip\nNov 2025,14,5,21,40\nDec 2025,3,38,7,48\nJan 2026,27,9,12,48",
    "a total row under any name": f"Item,{HEAD}\n{ROWS}\nZorp,40,48,48",
    "a total on top": f"Item,{HEAD}\nZorp,40,48,48\n{ROWS}",
    "subtotals above": f"Row Labels,{HEAD}\nDry,19,41,36\nTea,14,3,27\nRye,5,38,9\nBulk,21,7,12\nOats,21,7,12\n"
    "Zorp,40,48,48",
    "subtotals below": f"Item,{HEAD}\nTea,14,3,27\nRye,5,38,9\nZorp,19,41,36\nOats,21,7,12\nZorp,21,7,12\n"
    "Blip,40,48,48",
    "a pivot of two values": ",Nov 2025,,Dec 2025,,Jan 2026,\nRow Labels" + ",Sum of Qty,Sum of Sales" * 3
    + f"\n{with_values()}",
    "years and quarters as rows": "Row Labels,Tea,Rye,Oats\n2025,17,43,28\nQtr4,17,43,28\nNov,14,5,21\nDec,3,38,7\n"
    "2026,27,9,12\nQtr1,27,9,12\nJan,27,9,12\nGrand Total,44,52,40",
    "a total of each month in a list": "Month,Item,Qty\n" + "".join(
        f"{month},{name},{series[at]}\n"
        for at, month in enumerate(MONTHS) for name, series in (*EXPECTED.items(), ("Zorp", (40, 48, 48)))
    ),
    "a name once for its group": "Item,Month,Qty\n" + by_item("{},").replace("\nDec", "\n,Dec").replace("\nJ", "\n,J"),
    "dates as group rows": ",Qty\nNov 2025,40\nTea,14\nRye,5\nOats,21\nDec 2025,48\nTea,3\nRye,38\nOats,7\n"
    "Jan 2026,48\nTea,27\nRye,9\nOats,12",
    "items as group rows": "Month,Qty\n" + by_item("Item: {},\n"),
}  # fmt: skip


@pytest.mark.parametrize("name", TANGLED)
def test_every_tangle_gives_the_same_demand(name):
    scenario = imported(TANGLED[name]).scenario
    assert (demand_of(scenario), scenario.periods) == (EXPECTED, MONTHS)


def mrp(block):
    lines = "Gross requirements,{}\nScheduled receipts,0,50,0\nProjected on hand,6,53,26"
    return "\n".join(block.format(name, lines.format(",".join(map(str, own)))) for name, own in EXPECTED.items())


@pytest.mark.parametrize(
    "text",
    ["Week,1,2,3\n" + mrp("{},,,\n{}"), mrp("{},1,2,3\n{}"), mrp("{}\nWeek,1,2,3\n{}\n"),
     "Item,Zorp,1,2,3\n" + mrp("{},{}").replace("\nSch", "\n,Sch").replace("\nPro", "\n,Pro")],
)  # fmt: skip
def test_an_mrp_grid_is_asked_about_and_gives_its_gross_requirements(text):
    with pytest.raises(Question, match="Which of them are demand"):
        imported(text)
    assert likeliest(text) == EXPECTED


def test_a_column_of_years_completes_the_months():
    scenario = imported("Item,Year,Nov,Dec\nTea,2025,1,2\nTea,2026,3,5").scenario
    assert (scenario.periods[0], list(scenario.items[0].demand)) == ("Nov 2025", [1, 2, *[0] * 10, 3, 5])


def test_one_year_over_its_turn_is_a_business_year():
    assert imported(f",2026,,\nItem,Nov,Dec,Jan\n{ROWS}").scenario.periods == ("Nov", "Dec", "Jan")


def test_months_over_days_are_dates():
    text = "Item,Apr 2026" + "," * 7 + "May 2026\n,24,25,26,27,28,29,30,1\nTea,5,3,5,9,1,1,7,2"
    assert imported(text).scenario.periods[-2:] == ("2026-04-30", "2026-05-01")


def test_unknown_measures_are_asked_about():
    text = TANGLED["months over Qty and Value"].replace("Qty", "Zorp").replace("Value", "Blip")
    with pytest.raises(Question, match="take turns"):
        imported(text)
    assert demand(text, quantity="zorp") == likeliest(text) == EXPECTED


def test_a_sum_that_may_be_chance_is_kept_or_asked_about():
    assert len(demand("Item,Jan,Feb\nTea,10,20\nRye,20,40\nOats,30,60")) == 3
    with pytest.raises(Question, match="Are they totals"):
        imported(text := "Item,Jan,Feb\nTea,13,20\nRye,4,9\nOats,17,29")
    assert (len(demand(text, keep_totals=True)), len(demand(text, skip_totals=True))) == (3, 2)


@pytest.mark.parametrize("last", ["Zorp,41,48,47", "Zorp,13.33,16,16"])
def test_a_rounded_total_or_an_average_is_asked_about(last):
    with pytest.raises(Question, match="Are they totals"):
        imported(text := f"Item,{HEAD}\n{ROWS}\n{last}")
    assert likeliest(text) == EXPECTED


def test_a_labelled_grand_total_settles_whether_rows_are_sums():
    text = "Item,Jan,Feb\nOats,17,29\nTea,13,20\nRye,4,9\nTotal,{},{}"
    assert [len(demand(text.format(*total))) for total in ((17, 29), (34, 58))] == [2, 3]


def test_a_vouchers_line_above_its_items_is_no_item():
    text = "Date,Zorp,Voucher,Qty\n2026-05-04,Ames,1,11\n,Mug,,4\n,Jug,,7\n2026-05-05,Cole,2,5\n,Mug,,2\n,Jug,,3"
    assert likeliest(text) == {"Mug": [4, 2], "Jug": [7, 3]}


def test_an_orders_status_holds_for_all_its_lines():
    text = "Order,Status,Date,Item,Qty\n1,paid,2026-05-04,A,2\n1,,,B,3\n2,voided,2026-05-05,A,9\n2,,,B,8"
    assert likeliest(text) == {"A": [2], "B": [3]}


def outline(draw, depth):
    """Lines with each total after its parts, which of them are totals, and their sum."""
    if depth == 0:
        return [line := [draw.randint(1, 500) for _ in range(3)]], [False], line
    parts = [outline(draw, depth - 1) for _ in range(draw.randint(1 + (depth > 1), 4))]
    total = np.sum([part[2] for part in parts], axis=0).tolist()
    lines, flags = ([each for part in parts for each in part[side]] for side in (0, 1))
    return [*lines, total], [*flags, True], total


@pytest.mark.parametrize("step", [1, -1])
def test_totals_are_found_at_every_level_above_or_below(step):
    for seed in range(40):
        lines, flags, _ = outline(draw := random.Random(seed), draw.randint(2, 3))
        if any(not (before or after) for before, after in pairwise(flags)):
            assert find_totals(np.array(lines[::step], float)).lines.tolist() == flags[::step]


def test_slow_movers_have_no_totals():
    assert not find_totals(np.random.default_rng(1).poisson(0.1, (3000, 24)).astype(float)).lines.any()


def test_a_missing_name_is_repeated_only_on_request():
    text = "Item,Date,Qty\nTea,2026-05-04,1\n,2026-05-05,2\nRye,2026-05-04,3\nRye,2026-05-05,4"
    with pytest.raises(Question, match="Row 3 has no item"):
        imported(text)
    assert demand(text, fill_down=True) == {"Tea": [1, 2], "Rye": [3, 4]}


def workbook(path, rows, change):
    with xlsxwriter.Workbook(path) as book:
        sheet = book.add_worksheet()
        for number, cells in enumerate(rows):
            sheet.write_row(number, 0, cells)
        change(sheet)
    return path


def test_a_merged_detail_holds_for_each_row_and_a_merged_quantity_counts_once(tmp_path):
    def merge(sheet):
        for column, value in ((0, "Tea"), (2, 3), (3, 10), (4, 20)):
            sheet.merge_range(1, column, 2, column, value)

    path = workbook(tmp_path / "a.xlsx", [["Item", "Supplier", "Lead time", "Jan", "Feb"], ["", "A"], ["", "B"]], merge)
    (tea,) = imported(path).scenario.items
    assert (tea.demand, [supplier.lead_time for supplier in tea.suppliers]) == ((10, 20), [3, 3])


def test_hidden_cells_are_asked_about(tmp_path):
    def hide(sheet):
        sheet.set_row(2, options={"hidden": True})
        sheet.set_column(1, 1, options={"hidden": True})

    path = workbook(tmp_path / "a.xlsx", [["Item", "Jan", "Feb", "Mar"], ["Tea", 1, 2, 3], ["Rye", 9, 5, 7]], hide)
    with pytest.raises(Question, match='hidden cells: row 3 and the columns "Jan"'):
        imported(path)
    assert demand(path, hidden="skip") == {"Tea": [2, 3]}
    assert demand(path, hidden="keep") == {"Tea": [1, 2, 3], "Rye": [9, 5, 7]}


def test_errors_are_named_for_what_they_are(tmp_path):
    assert "error #N/A" in notes("Item,Jan,Feb\nTea,1,#N/A")
    path = workbook(tmp_path / "a.xlsx", [["Item", "Jan", "Feb"], ["Tea", 1, "=B2*2"]], lambda sheet: None)
    with pytest.raises(Question, match="The formula in row 2, column C was never calculated"):
        imported(path)
    path = workbook(tmp_path / "b.xlsx", [["Week", "Tea", "Rye"], [1, 5, "=B2*2"], [2, 3, "=B3*2"]], lambda sheet: None)
    with pytest.raises(Question, match="The formula in row 2, column C"):
        imported(path)
