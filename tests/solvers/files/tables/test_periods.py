import pytest

from lotwise.files.tables.choices import Question
from lotwise.model import InputError
from tests.support.tables import demand_of, imported, notes

SPELLINGS = [
    "2026-01-{}", "2026/1/{}", "{}/01/2026", "1/{}/2026", "{}.01.26", "{}-Jan-26", "Jan {}, 2026", "{}th January 2026",
    "Tuesday, January {}, 2026", "{}. Januar 2026", "{} janv. 2026", "202601{}", "2026年1月{}日", "1/{}/2026 9:30 PM",
    "2026-01-{}T23:59:59+02:00", "2026-01-{} 00:00:00", "w/c {} Jan 2026",
]  # fmt: skip


def scenario_of(dates, **choices):
    return imported("Date\tMilk\n" + "".join(f"{day}\t1\n" for day in dates), **choices).scenario


@pytest.mark.parametrize("spelling", SPELLINGS)
def test_usual_spellings_of_a_day(spelling):
    assert scenario_of([spelling.format(13), spelling.format(14)]).periods == ("2026-01-13", "2026-01-14")


def test_day_counts_of_spreadsheets_and_unix_time():
    assert scenario_of([46035, 46036]).periods == scenario_of([1768300000, 1768386400]).periods
    assert scenario_of([46035, 46036]).periods == ("2026-01-13", "2026-01-14")


@pytest.mark.parametrize(
    "months",
    [("Jan-26", "Mar-26"), ("January 2026", "März 2026"), ("2026-01", "2026-03"), ("01/2026", "03/2026"),
     ("2026M01", "2026M03"), ("202601", "202603"), ("2026-01-01", "2026-03-01"), ("31.01.2026", "31.03.2026")],
)  # fmt: skip
def test_usual_spellings_of_a_month(months):
    scenario = scenario_of(months)
    assert (scenario.periods, demand_of(scenario)) == (("Jan 2026", "Feb 2026", "Mar 2026"), {"Milk": [1, 0, 1]})


def test_numbered_weeks_run_over_new_year():
    assert scenario_of(["2026-W52", "KW 1/2027"]).periods == ("2026-W52", "2026-W53", "2027-W01")


def test_the_heading_tells_weeks_from_months():
    assert imported("Week,Milk\n202605,1\n2026-06,1").scenario.periods == ("2026-W05", "2026-W06")


def test_weekly_dates_keep_their_weekday():
    scenario = scenario_of(["2026-01-04", "2026-01-18"])
    assert (scenario.periods, scenario.period_unit) == (("2026-01-04", "2026-01-11", "2026-01-18"), "week")


def test_days_are_summed_into_weeks_and_months():
    days = ["2026-01-31", "2026-02-01", "2026-02-02"]
    assert demand_of(scenario_of(days, bucket="week")) == {"Milk": [2, 1]}
    assert demand_of(scenario_of(days, bucket="week", week_start="sunday")) == {"Milk": [1, 2]}
    assert demand_of(scenario_of(days, bucket="month")) == {"Milk": [1, 2]}
    assert "only part of the first and the last month" in notes("Date,A\n2026-01-31,1\n2026-02-02,1", bucket="month")


def test_a_long_log_with_times_is_summed_by_day():
    times = [f"{13 + minute % 3}/1/2026 {minute // 60}:{minute % 60:02}" for minute in range(1200)]
    assert demand_of(scenario_of(times)) == {"Milk": [400, 400, 400]}


def test_the_stated_order_decides():
    assert scenario_of(["1/2/2026"], date_order="dmy").periods == ("2026-02-01",)
    assert scenario_of(["1/2/2026"], date_order="mdy").periods == ("2026-01-02",)


def test_short_years_may_come_first():
    with pytest.raises(Question, match="more than one way"):
        scenario_of(["26-01-13", "26-01-14"])
    assert scenario_of(["26-01-13"], date_order="ymd").periods == ("2026-01-13",)


def test_days_without_a_year_are_not_taken_for_months():
    assert scenario_of(["Jan-10", "Jan-11", "Jan-12"]).periods == ("Jan-10", "Jan-11", "Jan-12")


def test_months_that_repeat_stay_apart():
    assert imported("Item,Nov,Dec,Nov\nMilk,1,2,3").scenario.periods == ("Nov", "Dec", "Nov")


def test_months_cannot_be_split():
    with pytest.raises(InputError, match="cannot be split into weeks"):
        scenario_of(["Jan 2026", "Feb 2026"], bucket="week")


def test_a_mistyped_year_is_refused_before_it_fills_the_memory():
    with pytest.raises(InputError, match="1900-01-02 to 2200-01-01"):
        scenario_of(["1900-01-02", "1900-01-03", "2200-01-01"])


def test_a_number_before_the_word_for_month_orders_the_periods():
    scenario = imported("月份,商品,数量\n3月,茶,1\n1月,茶,2").scenario
    assert (scenario.periods, demand_of(scenario)) == (("1月", "2月", "3月"), {"茶": [2, 0, 1]})
