"""A buyer's imports from one week to the next, by the command line."""

from dataclasses import replace
from datetime import date
from pathlib import Path

import numpy as np
import pytest

from lotwise.cli import main
from lotwise.files.project import Project, load, save
from lotwise.model import clock
from lotwise.solving import solve
from lotwise.week.count import on_hand, on_order
from tests.support.build import item, scenario

NEXT_WEEK = "Item,2026-12-28,2027-01-04,2027-01-11\nMilk,130,50,50"
MILK = item(
    [40, 130, 50],
    {"lead_time": 1, "pinned": [130, None, None]},
    opening_stock=[{"quantity": 45, "shelf_life": 3}],
    holding_cost=1,
)
DATED = scenario(MILK, period_unit="week", start="2026-12-21")


@pytest.fixture
def update(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(clock, "today", lambda: date(2026, 12, 28))

    def update(before, text, *flags, own_orders=()):
        save(Project((before,), own_orders=dict(own_orders)), "a.lotwise")
        Path("table.csv").write_text(text, encoding="utf-8")
        assert main(["import", "table.csv", "--into", "a.lotwise", "-o", "a.lotwise", *flags]) == 0
        return load("a.lotwise").scenarios[0]

    return update


def test_a_new_project_has_a_start_and_the_labels_that_scripts_know(tmp_path):
    (tmp_path / "a.csv").write_text(NEXT_WEEK)
    assert main(["import", str(tmp_path / "a.csv"), "-o", str(tmp_path / "a.lotwise")]) == 0
    (made,) = load(tmp_path / "a.lotwise").scenarios
    assert (made.start, made.periods[0], made.best_effort) == (date(2026, 12, 28), "2026-12-28", False)


def test_a_pinned_order_is_not_ordered_again_a_week_later(update):
    moved = update(DATED, NEXT_WEEK)
    assert [(lot.quantity, lot.shelf_life) for lot in moved.items[0].opening_stock] == [(5, 2), (130, None)]
    assert solve(moved).plan[0].orders.tolist() == [[45, 50, 0]]


def test_pins_and_deliveries_keep_their_dates_under_the_labels_of_the_first_release(update, capsys):
    milk = item([40, 130, 50], {"pinned": [None, None, 7]}, opening_stock=[{"quantity": 9, "arrives": 3}])
    moved = update(scenario(milk, periods=["21 Dec", "28 Dec", "4 Jan"], period_unit="week"), NEXT_WEEK)
    assert (moved.items[0].suppliers[0].pinned, moved.items[0].opening_stock[0].arrives) == ((None, 7, None), 2)
    assert "taken to start on Mon 21 Dec 2026" in capsys.readouterr().err


def test_orders_changed_by_hand_do_not_slide_to_other_dates(update, capsys):
    update(DATED, NEXT_WEEK, own_orders={"Base": {"Milk": np.array([[130.0, 9, 0]])}})
    assert not load("a.lotwise").own_orders.get("Base")
    assert "changed by hand, but not pinned, were dropped" in capsys.readouterr().err


def test_a_count_keeps_the_delivery_that_is_due_in_period_1(update):
    (milk,) = update(update(DATED, NEXT_WEEK), "Item,Stock\nMilk,3").items
    assert (on_hand(milk), on_order(milk)) == (3, 130)


def test_flags_name_the_columns_of_orders_and_batches(update):
    flags = ("--field", "on-order=N", "--field", "due-date=X")
    ordered = update(DATED, "Item,N,X\nMilk,6,2027-01-05", *flags)
    flags = ("--field", "opening-stock=N", "--field", "expiry-date=X")
    lots = update(ordered, "Item,N,X\nMilk,4,2027-01-05", *flags).items[0].opening_stock
    assert [(lot.quantity, lot.expiry, lot.due) for lot in lots] == [
        (4, date(2027, 1, 5), None),
        (6, None, date(2027, 1, 5)),
    ]


def test_part_of_a_week_replaces_it_with_a_note_unless_told_otherwise(update, capsys):
    text = "Date,Milk\n2026-12-21,1\n2026-12-22,1"
    assert update(DATED, text).items[0].demand == (2, 130, 50)
    assert "--part-periods keep" in capsys.readouterr().err
    assert update(DATED, text, "--part-periods", "keep") == DATED


def test_the_other_items_are_exported_while_one_has_no_plan(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    save(Project((replace(DATED, items=[item([2, 0, 0], {"lead_time": 1}, name="Rye"), MILK]),)), "a.lotwise")
    assert main(["export", "a.lotwise", "-o", "a.csv"]) == 1
    assert Path("a.csv").read_text("utf-8").splitlines()[1].startswith("Milk,Dairy,2026-12-21,2026-12-28,130")
    assert '1 item has no plan, and is left out: "Rye".' in capsys.readouterr().err
    assert (main(["export", "a.lotwise", "-o", "a.svg", "--item", "Rye"]), Path("a.svg").exists()) == (1, False)
