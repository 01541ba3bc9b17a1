import json
import shlex
from pathlib import Path

import pytest

from lotwise.cli import main
from lotwise.files.project import load
from tests.support.tables import demand_of


@pytest.fixture
def run(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)

    def run(text, *flags):
        (tmp_path / "sales.csv").write_text(text, encoding="utf-8")
        status = main(["import", "sales.csv", *flags])
        return status, "".join(capsys.readouterr())

    return run


def test_a_table_becomes_a_project_with_the_given_costs(run):
    flags = ("-o", "a.lotwise", "--order-cost", "50", "--holding-cost", "0,4")
    status, said = run("Part,Jan-98,Feb-98\n007,1,\n8,2,3\n", *flags)
    (scenario,) = load("a.lotwise").scenarios
    assert (status, scenario.name, demand_of(scenario)) == (0, "sales", {"007": [1, 0], "8": [2, 3]})
    assert (scenario.items[0].suppliers[0].cost.fixed, scenario.items[0].holding_cost.unit) == (50, 0.4)
    assert "2 items over 2 months (Jan 1998 to Feb 1998), 6 units in all" in said


def test_a_doubt_names_the_flag_that_settles_it(run, tmp_path):
    text = 'When,What,Boxes,Crates\n1/2/2026,Tea,"1,200",1\n1/2/2026,Tea,5,1\n'
    flags = ["-o", "a.lotwise"]
    for needed in ("--quantity Boxes", "--decimal-mark point", "--date-order dmy"):
        status, said = run(text, *flags)
        assert (status, needed in said, (tmp_path / "a.lotwise").exists()) == (2, True, False)
        flags += needed.split()
    assert run(text, *flags)[0] == 0
    assert demand_of(load("a.lotwise").scenarios[0]) == {"Tea": [1205]}


def test_rows_are_counted_into_weeks(run):
    text = "Day,Ware,Qty\n2026-01-04,Tea,9\n2026-01-05,Tea,9\n2026-01-06,Tea,9\n"
    run(text, "-o", "a.lotwise", "--date", "day", "--item", "B", "--count-rows", "--bucket", "week")
    assert demand_of(load("a.lotwise").scenarios[0]) == {"Tea": [1, 2]}


def test_a_project_is_updated(run):
    run("Week,Tea,Rye\n1,1,2\n2,3,4", "-o", "a.lotwise", "--order-cost", "9")
    run("Week,Tea,Rye\n1,5,0\n2,6,0", "--into", "a.lotwise", "-o", "a.lotwise", "--columns", "Tea")
    (scenario,) = load("a.lotwise").scenarios
    assert demand_of(scenario) == {"Tea": [5, 6], "Rye": [2, 4]}
    assert scenario.items[0].suppliers[0].cost.fixed == 9


def test_the_table_itself_is_never_replaced(run, tmp_path):
    assert run("Item,Jan,Feb\nTea,1,2", "-o", "sales.csv")[0] == 2
    assert (tmp_path / "sales.csv").read_text().startswith("Item")


def test_a_lead_time_in_days_asks_how_long_a_period_is(run):
    text = "Item,Lead time (days)\nMilk,14\n"
    status, said = run(text)
    assert status == 2 and "--bucket week" in said
    assert run(text, "-o", "a.lotwise", "--bucket", "Week")[0] == 0
    assert load("a.lotwise").scenarios[0].items[0].suppliers[0].lead_time == 2


def test_a_holding_cost_in_percent_takes_each_items_price_and_asks_for_what_it_lacks(run):
    text, flags = (
        "Item,Price,Holding cost,1,2,3\nTea,48,,1,2,3\nRye,,,1,2,3\nOil,9,3,1,2,3\n",
        ["--holding-cost", "25%"],
    )
    status, said = run(text, *flags)
    assert status == 2 and "--bucket month" in said
    status, said = run(text, *flags, "--bucket", "month")
    assert status == 2 and 'Item "Rye": a holding cost in percent needs a price' in said
    status, said = run(text, *flags, "--bucket", "month", "--unit-cost", "96", "-o", "a.lotwise")
    assert status == 0 and "percentage of the unit cost, per year" in said
    assert [item.holding_cost.unit for item in load("a.lotwise").scenarios[0].items] == [1, 2, 3]


def test_a_holding_cost_in_percent_leaves_the_items_of_a_project_alone(run):
    run("Item,Jan-26,Feb-26\nTea,1,2", "-o", "a.lotwise", "--holding-cost", "7")
    flags = ("--into", "a.lotwise", "-o", "a.lotwise", "--holding-cost", "2% a month", "--unit-cost", "50")
    run("Item,Jan-26,Feb-26\nTea,1,2\nRye,3,4", *flags)
    assert [item.holding_cost.unit for item in load("a.lotwise").scenarios[0].items] == [7, 1]


LEDGER = (
    "Fecha,Zorp,Blip,Tipo,Cantidad\n{0}-02,Té verde,A,Salida,3\n{0}-02,Té verde,B,Entrada,50\n{0}-03,Pan,A,Salida,{1}\n"
)


def test_all_questions_come_at_once_and_their_flags_can_be_pasted(run):
    status, said = run(text := LEDGER.format("2026-03", 4) + "2026-03-03,Té verde,B,Entrada,9\n")
    flags = [word for line in said.splitlines() if "(likeliest)" in line for word in shlex.split(line.split("    ")[0])]
    assert (status, flags) == (2, ["--item", "Zorp", "--where", "Tipo=Salida"])
    status, said = run(text, *flags, "-o", "a.lotwise")
    assert status == 0 and 'items from "Zorp"; periods from "Fecha"; quantities from "Cantidad"' in said
    assert demand_of(load("a.lotwise").scenarios[0]) == {"Té verde": [3, 0], "Pan": [0, 4]}


def test_rows_items_dates_and_details_have_flags(run):
    flags = ("--item", "Zorp,Blip", "--where", "Tipo!=Entrada", "--only", "Pan / A", "--from", "2026-03-03")
    assert run(LEDGER.format("2026-03", 4), *flags, "-o", "a.lotwise")[0] == 0
    assert demand_of(load("a.lotwise").scenarios[0]) == {"Pan / A": [4]}
    assert run("Item,Zorp\nTea,3", "--field", "lead-time=Zorp", "-o", "a.lotwise")[0] == 0
    assert load("a.lotwise").scenarios[0].items[0].suppliers[0].lead_time == 3


def test_next_weeks_export_needs_no_answers(run):
    run(LEDGER.format("2026-03", 4), "--item", "B", "--where", "Tipo=Salida", "--to", "2026-03-31", "-o", "a.lotwise")
    again = (LEDGER.format("2026-04", 8), "--into", "a.lotwise", "-o", "b.lotwise")
    status, said = run(*again)
    assert status == 0 and "--item Zorp --where Tipo=Salida" in said
    assert demand_of(load("b.lotwise").scenarios[0]) == {"Té verde": [3, 0], "Pan": [0, 8]}
    assert load("b.lotwise").imports == load("a.lotwise").imports
    assert run(*again, "--ask-again")[0] == 2
    assert run(*again, "--where", "Tipo=Entrada")[0] == 0
    assert demand_of(load("b.lotwise").scenarios[0])["Té verde"] == [50]


def test_answers_outlast_the_periods_but_not_other_headings(run):
    run("Zorp;Blip;Jan;Feb\nS;A;1,500;2\nS;B;3;4", "--item", "Zorp,Blip", "--decimal-mark", "comma", "-o", "a.lotwise")
    assert run("Zorp;Blip;Feb;Mar;Apr\nS;A;2,500;1;1", "--into", "a.lotwise", "-o", "a.lotwise")[0] == 0
    assert demand_of(load("a.lotwise").scenarios[0])["S / A"] == [2.5, 1, 1]
    assert run("Item;Feb;Mar\nS;2,500;1", "--into", "a.lotwise")[0] == 2


def test_only_a_project_with_answers_is_saved_as_version_2(run):
    run("Item,Jan,Feb\nTea,1,2", "--bucket", "month", "--order-cost", "5", "-o", "a.lotwise")
    run("Item,Jan,Feb\nTea,1,2", "--item", "A", "-o", "b.lotwise")
    assert [json.loads(Path(f"{name}.lotwise").read_text())["version"] for name in "ab"] == [1, 2]


def test_a_new_kind_of_row_is_asked_about_in_spite_of_remembered_answers(run):
    text = "Date,Item,Qty,Status\n2026-03-02,Tea,1,Done\n2026-03-03,Tea,9,Cancelled\n2026-03-04,Tea,2,{}"
    run(text.format("Done"), "--where", "Status!=Cancelled", "-o", "a.lotwise")
    assert [run(text.format(status), "--into", "a.lotwise")[0] for status in ("Sent", "Voided")] == [0, 2]


@pytest.mark.parametrize(("condition", "total"), [("Size=A*", 7), ("Size=A[*]", 2), ("Size!=A*", 8), ("Size=*", 15)])
def test_a_star_stands_for_any_text_unless_it_is_in_brackets(run, condition, total):
    text = "Item,Size,Jan,Feb\nTea,A,1,0\nTea,A*,2,0\nTea,AB,4,0\nTea,B,8,0"
    assert f", {total} units in all" in run(text, "--where", condition)[1]


def test_answers_outlast_periods_in_an_unknown_language(run):
    assert run("Item,vk 1,vk 2\nTea,1,2", "--layout", "items-down", "-o", "a.lotwise")[0] == 0
    assert run("Item,vk 2,vk 3,vk 4\nTea,2,5,1", "--into", "a.lotwise")[0] == 0
