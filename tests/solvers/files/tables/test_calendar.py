"""Periods are matched by date, and a later forecast moves the scenario on."""

from dataclasses import replace
from datetime import date

import pytest

from lotwise.files.tables.choices import Choices
from lotwise.files.tables.label_dates import Dating, dating_of_labels
from lotwise.files.tables.reading import Reading
from lotwise.files.tables.sources.source import TextSource
from lotwise.model import InputError, clock
from lotwise.model.calendar import Calendar
from lotwise.week.count import on_hand, on_order
from tests.support.build import item, scenario
from tests.support.tables import demand_of, imported

MONDAY = date(2026, 12, 21)
NEXT_WEEK = "Item,2026-12-28,2027-01-04,2027-01-11,2027-01-18\nMilk,50,60,70,80"
PERIODS = {
    "a calendar": {"periods": 4, "start": "2026-12-21"},
    "the importer's labels": {"periods": ["2026-12-21", "2026-12-28", "2027-01-04", "2027-01-11"]},
    "labels without a year": {"periods": ["21 Dec", "28 Dec", "4 Jan", "11 Jan"]},
    "German labels": {"periods": ["21 Dez. 26", "28 Dez. 26", "4 Jan. 27", "11 Jan. 27"]},
}


@pytest.fixture(autouse=True)
def today(monkeypatch):
    monkeypatch.setattr(clock, "today", lambda: MONDAY)


def weekly(periods="a calendar"):
    supplier = {"lead_time": 1, "pinned": [130, None, 7, None]}
    lots = [{"quantity": 100, "shelf_life": 3}, {"quantity": 9, "arrives": 4}]
    return scenario(item([40, 41, 42, 43], supplier, opening_stock=lots), period_unit="week", **PERIODS[periods])


@pytest.mark.parametrize(
    ("headings", "start", "unit"),
    [("2026-12-21,2026-12-22", MONDAY, "day"), ("21.12.2026,28.12.2026", MONDAY, "week"),
     ("2026-W52,2026-W53", MONDAY, "week"), ("Dec 2026,Jan 2027", date(2026, 12, 1), "month"),
     ("2026-11-30,2026-12-31", date(2026, 11, 1), "month"), ("Jan,Feb", None, "month"),
     ("21 Dec,28 Dec", None, "period")],
)  # fmt: skip
def test_real_dates_give_a_calendar(headings, start, unit):
    made = imported(f"Item,{headings}\nMilk,1,2").scenario
    assert (made.start, made.period_unit, made.best_effort) == (start, unit, False)


@pytest.mark.parametrize(
    ("labels", "unit", "expected"),
    [("21 Dec,28 Dec,4 Jan", "week", Dating(Calendar(MONDAY, "week"), has_year=False)),
     ("Mon 21 Dec,Tue 22 Dec", "period", Dating(Calendar(MONDAY, "day"), has_year=False)),
     ("2 Mar,9 Mar", "week", Dating(Calendar(date(2026, 3, 2), "week"), has_year=False)),
     ("28 Feb,29 Feb", "day", Dating(Calendar(date(2028, 2, 28), "day"), has_year=False)),
     ("21 déc. 26,28 déc. 26", "week", Dating(Calendar(MONDAY, "week"))),
     ("Dec 21,Dec 22", "day", Dating(Calendar(MONDAY, "day"), has_year=False)),
     ("gru 2026,sty 2027", "month", Dating(Calendar(date(2026, 12, 1), "month"))),
     ("1/2/2026,1/3/2026", "day", Dating(Calendar(date(2026, 1, 2), "day"))),
     ("1/2/2026,1/3/2026", "period", None), ("21 Dec,29 Dec", "week", None), ("21 Dec,28 Dec", "day", None),
     ("21 Dec,", "week", None), ("Week 1,Week 2", "week", None), ("31 Feb,32 Feb", "day", None)],
)  # fmt: skip
def test_labels_are_a_calendar_only_if_they_are_consecutive_in_one_way(labels, unit, expected):
    assert dating_of_labels(labels.split(","), unit) == expected


@pytest.mark.parametrize("periods", PERIODS)
def test_a_later_forecast_keeps_orders_on_their_way_and_counts_life_down(periods):
    result = imported(NEXT_WEEK, into=weekly(periods))
    (milk,) = result.scenario.items
    assert (result.scenario.start, milk.demand) == (date(2026, 12, 28), (50, 60, 70, 80))
    lots = [(lot.quantity, lot.arrives, lot.shelf_life, lot.is_on_hand) for lot in milk.opening_stock]
    assert lots == [(60, 1, 2, True), (130, 1, None, False), (9, 3, None, False)]
    assert (milk.suppliers[0].pinned, result.moved_by) == ((None, 7, None, None), 1)
    assert "moved on by 1 week, to Mon 28 Dec 2026" in " ".join(result.notes)
    assert ("have no year" in " ".join(result.notes)) == (periods == "labels without a year")


@pytest.mark.parametrize("periods", PERIODS)
def test_a_table_without_years_is_matched_too(periods):
    moved = imported("Item,28 Dec,4 Jan,11 Jan,18 Jan\nMilk,50,60,70,80", into=weekly(periods)).scenario
    assert (moved.period_label(0), moved.items[0].suppliers[0].pinned) == ("28 Dec", (None, 7, None, None))


def test_labels_without_a_year_take_the_tables_whatever_today_is(monkeypatch):
    monkeypatch.setattr(clock, "today", lambda: date(2031, 5, 5))
    assert imported(NEXT_WEEK, into=weekly("labels without a year")).scenario.start == date(2026, 12, 28)


def test_a_delivery_that_was_due_is_overdue_and_not_stock():
    result = imported("Item,2027-01-04,2027-01-11,2027-01-18\nMilk,1,2,3", into=weekly())
    (milk,) = result.scenario.items
    assert (on_hand(milk), [lot.quantity for lot in milk.opening_stock if lot.overdue]) == (19, [130])
    assert 'overdue until you receive them: "Milk"' in " ".join(result.notes)


def test_numbered_weeks_move_on_too():
    before = replace(weekly(), start=None, periods=("Week 3", "Week 4", "Week 5", "Week 6"))
    moved = imported("Item,Week 4,Week 5,Week 6,Week 7\nMilk,1,2,3,4", into=before).scenario
    assert (moved.periods[0], on_hand(moved.items[0]), on_order(moved.items[0])) == ("Week 4", 60, 139)


@pytest.mark.parametrize("periods", PERIODS)
@pytest.mark.parametrize(
    ("table", "demand"),
    [("2026-12-28,2027-01-04\nMilk,1,2", [40, 1, 2, 43]), ("2026-12-14,2026-12-21\nMilk,1,2", [2, 41, 42, 43])],
)
def test_a_forecast_inside_the_horizon_or_before_it_changes_only_demand(periods, table, demand):
    before = weekly(periods)
    assert imported(f"Item,{table}", into=before).scenario == before.with_items(
        {0: replace(before.items[0], demand=demand)}
    )


def test_an_earlier_forecast_may_lengthen_the_horizon_but_never_moves_it_back():
    days = "2026-12-14,2026-12-21,2026-12-28,2027-01-04,2027-01-11,2027-01-18"
    result = imported(f"Item,{days}\nMilk,9,1,2,3,4,5", into=weekly())
    (milk,) = result.scenario.items
    assert (result.scenario.start, milk.demand) == (MONDAY, (1, 2, 3, 4, 5))
    assert milk.opening_stock == weekly().items[0].opening_stock
    assert "1 week before that was left out" in " ".join(result.notes)
    with pytest.raises(InputError, match="ends before the scenario starts"):
        imported("Item,2026-12-07,2026-12-14\nMilk,1,2", into=weekly())


@pytest.mark.parametrize("headings", ["1,2,3,4", "Week 7,Week 8,Week 9,Week 10", "1,2,3,4,5"])
def test_an_undated_table_keeps_the_calendar_and_is_taken_in_turn(headings):
    demand = list(range(11, 12 + headings.count(",")))
    result = imported(f"Item,{headings}\nMilk,{','.join(map(str, demand))}", into=weekly())
    assert (result.scenario.calendar, demand_of(result.scenario)) == (weekly().calendar, {"Milk": demand})
    assert "taken in turn" in " ".join(result.notes)


def test_bare_months_go_to_those_months_of_a_dated_scenario():
    before = scenario(item([1, 2, 3]), period_unit="month", start="2026-12-01")
    assert demand_of(imported("Item,Jan,Feb\nMilk,8,9", into=before).scenario) == {"Milk": [1, 8, 9]}


@pytest.mark.parametrize("headings", ["2026-W52,2026-W53", "2026-12-21,2026-12-28"])
def test_a_scenario_keeps_its_first_weekday(headings):
    sundays = replace(weekly(), start=date(2026, 12, 20))
    result = imported(f"Item,{headings}\nMilk,1,2", into=sundays, week_start="monday")
    assert (result.scenario.start, demand_of(result.scenario)) == (sundays.start, {"Milk": [1, 2, 42, 43]})
    assert "Sunday" in " ".join(result.notes)


def test_part_of_a_week_is_asked_about_in_a_preview_and_noted_in_a_command():
    text = "Date,Milk\n" + "\n".join(f"2026-12-{day},1" for day in range(21, 30))
    reading = Reading(TextSource("Table", text), Choices(), weekly(), picks={})
    assert reading.read().forecast.partial == (1,)
    assert [answer.changes for answer in reading.answers.values()] == [{"part_periods": "keep"}]
    assert demand_of(imported(text, into=weekly(), part_periods="keep").scenario) == {"Milk": [7, 41, 42, 43]}
    assert "replace that whole week's demand" in " ".join(imported(text, into=weekly()).notes)


def test_five_working_days_are_a_whole_week():
    text = "Date,Milk\n" + "\n".join(f"2026-12-{day},1" for day in range(21, 26))
    assert demand_of(imported(text, into=weekly(), part_periods="keep").scenario) == {"Milk": [5, 41, 42, 43]}


def test_a_script_may_still_go_back_to_an_earlier_table():
    later = imported("Item,2026-12-21,2026-12-28\nMilk,3,4").scenario
    result = imported("Item,2026-12-07,2026-12-14\nMilk,1,2", into=later)
    assert (result.scenario.start, result.scenario.items[0].demand) == (date(2026, 12, 7), (1, 2))
    assert "Check that the opening stock" in " ".join(result.notes)
