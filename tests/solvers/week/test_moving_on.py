from datetime import date

import pytest

from lotwise import InputError, Options, Project, load, roll, save, solve
from lotwise.cli import main
from lotwise.model import Scenario
from lotwise.week.count import with_count
from lotwise.week.labels import later_labels
from lotwise.week.moving_on import NOTHING_CONFIRMED, Events, due_deliveries, move_on
from tests.support.build import item, scenario

WEEKS = {"period_unit": "week", "start": "2026-12-21"}
LATE = {"lead_time": 1, "cost": {"fixed": 10}}


def first(moved):
    return moved.to_json()["items"][0]


def test_a_pinned_order_is_on_its_way_and_the_life_of_the_stock_counts_down():
    supplier = {"lead_time": 2, "pinned": [130, None, 7, None, None], "placed": True, "shelf_life": 6}
    before = scenario(item([40, 40, 30, 20, 10], supplier, opening_stock=[{"quantity": 100, "shelf_life": 3}]), **WEEKS)
    after = roll(before)
    assert after.start == date(2026, 12, 28)
    assert first(after)["opening_stock"] == [
        {"quantity": 60, "shelf_life": 2, "age": 1},
        {"quantity": 130, "arrives": 2, "shelf_life": 6, "supplier": "Dairy"},
    ]
    assert first(after)["demand"] == [40, 30, 20, 10, 10]
    assert first(after)["suppliers"] == [
        {"name": "Dairy", "lead_time": 2, "shelf_life": 6, "pinned": [None, 7, None, None, None]}
    ]


def test_new_days_repeat_their_weekday():
    week = scenario(
        item([1, 2, 3, 4, 5, 6, 0, 8], {"capacity": [9] * 6 + [0, 9]}), period_unit="day", start="2026-12-21"
    )
    after = roll(week, periods=7)
    assert first(after)["demand"] == [8, 2, 3, 4, 5, 6, 0, 8]
    assert (after.period_label(6), first(after)["suppliers"][0]["capacity"][6]) == ("Sun 3 Jan", 0)


def test_waiting_demand_still_waits_and_its_delay_goes_on():
    late = scenario(item([4, 6, 0, 0], {"capacity": [0, 0, None, None]}, backlog_by_delay=[1, 10]))
    after = roll(late, periods=2, keep_end=True)
    assert (first(after)["waiting"], solve(after).cost) == ([6, 4], 6 * 1 + 4 * 10)


def test_stock_keeps_its_place():
    stored = scenario(
        item([10, 10, 10], opening_stock=50, holding_cost=0.1, back_room={"transfer_cost": {"fixed": 99}})
    )
    assert first(roll(stored))["opening_stock"] == [{"quantity": 40, "age": 1, "on_shelf": 20}]


def test_a_budget_and_a_target_shrink_with_the_horizon():
    milk = item([10, 10], {"cost": 2}, holding_cost=1)
    assert roll(scenario(milk, fuzzy={"budget": 50}), keep_end=True).fuzzy.budget == 30
    assert roll(scenario(milk, goals=[{"measure": "orders", "target": 2}]), keep_end=True).goals[0].target == 1


def test_a_delivery_that_has_not_come_stays_on_order_until_it_does():
    ordered = scenario(
        item([5, 5, 5], LATE, opening_stock=[{"quantity": 20, "supplier": "Dairy"}]), best_effort=True, **WEEKS
    )
    moved = move_on(ordered, solve(ordered).plan, 1, NOTHING_CONFIRMED)
    overdue = {"quantity": 20, "arrives": 2, "supplier": "Dairy", "due": "2026-12-21", "overdue": True}
    assert (first(moved.scenario)["opening_stock"], moved.sold[0], moved.unserved[0]) == ([overdue], 0, 5)
    assert solve(moved.scenario).audit.orders == 0
    assert first(roll(moved.scenario))["opening_stock"] == [overdue]
    (due,) = due_deliveries(moved.scenario, None, 1, proposals_placed=False)
    came = move_on(moved.scenario, None, 1, Events(arrived={due.key}))
    assert first(came.scenario)["opening_stock"] == [{"quantity": 15, "age": 1}]


def test_a_proposal_that_was_never_placed_does_not_come():
    problem = scenario(item([5, 5, 5], LATE, opening_stock=5))
    assert not move_on(problem, solve(problem).plan, 1, NOTHING_CONFIRMED).scenario.items[0].opening_stock


def test_a_project_that_was_left_for_longer_than_its_horizon_moves_on_too():
    old = scenario(item([5, 5], opening_stock=100), **WEEKS)
    moved = move_on(old, solve(old).plan, 9).scenario
    assert (moved.start, first(moved)["opening_stock"]) == (date(2027, 2, 22), [{"quantity": 55, "age": 9}])


def test_placing_the_plans_own_order_keeps_its_proof():
    problem = scenario(item([5, 5, 5], {"cost": {"fixed": 10}}, holding_cost=1))
    result = solve(problem)
    for quantity, is_kept in ((result.plan[0].orders[0, 0], True), (7, False)):
        data = problem.to_json()
        data["items"][0]["suppliers"][0] |= {"pinned": [quantity, None, None], "placed": True}
        again = solve(Scenario.from_json(data), Options(previous=result))
        assert (again.status, again.plan[0] is result.plan[0]) == ("optimal", is_kept)


@pytest.mark.parametrize(
    ("labels", "expected"),
    [
        (("Nov", "Dec"), ("Dec", "Jan")),
        (("Thu", "Fri", "Mon", "Thu"), ("Fri", "Mon", "Thu", "Fri")),
        (("2026-12-21", "2026-12-28"), ("2026-12-28", "2027-01-04")),
        (("21 Dec", "28 Dec"), ("28 Dec", "4 Jan")),
        (("Nov 2026", "Dec 2026"), ("Dec 2026", "Jan 2027")),
        (("2026-W52", "2026-W53"), ("2026-W53", "2027-W01")),
        (("W08", "W09"), ("W09", "W10")),
        (("Spring", "Summer"), ("Summer", "")),
    ],
)
def test_labels_go_on_where_they_follow_a_pattern(labels, expected):
    assert later_labels(labels, 1, len(labels)) == expected


@pytest.mark.parametrize(
    ("count", "expected"),
    [
        (12, [(2, 1, 4), (10, 5, 1)]),
        (4, [(4, 5, 1)]),
        (25, [(10, 1, 4), (15, 5, 1)]),
        (0, []),
    ],
)
def test_a_count_keeps_the_lots_and_the_orders(count, expected):
    lots = [{"quantity": 10, "shelf_life": 1, "age": 4}, {"quantity": 10, "shelf_life": 5, "age": 1}]
    (milk,) = scenario(item([1], consumption="fifo", opening_stock=[*lots, {"quantity": 7, "on_order": True}])).items
    *counted, ordered = with_count(milk, count).opening_stock
    assert [(lot.quantity, lot.shelf_life, lot.age) for lot in counted] == expected
    assert ordered == milk.opening_stock[-1]


@pytest.fixture
def path(tmp_path):
    base = scenario(item([5, 5, 5], {"cost": {"fixed": 100}}, holding_cost=1))
    other = scenario(item([1, 1]), name="Other")
    save(Project((base, other), {"Other": solve(other)}), tmp_path / "plan.lotwise")
    return str(tmp_path / "plan.lotwise")


def test_the_command_rolls_every_scenario_or_one(path, tmp_path):
    out = str(tmp_path / "next.lotwise")
    assert main(["roll", path, "-o", out, "--keep-end"]) == 0
    assert [each.horizon for each in load(out).scenarios] == [2, 1]
    assert main(["roll", path, "-o", path, "--scenario", "Base", "--periods", "2"]) == 0
    rolled = load(path)
    assert (first(rolled.scenarios[0])["opening_stock"], list(rolled.results)) == (
        [{"quantity": 5, "age": 2}],
        ["Other"],
    )


def test_the_command_follows_the_saved_plan(tmp_path):
    base, path = scenario(item([5, 5, 5], {"cost": {"fixed": 100}}, holding_cost=1)), str(tmp_path / "plan.lotwise")
    save(Project((base,), {"Base": solve(base, Options(method="lot-for-lot"))}), path)
    assert main(["roll", path, "-o", path]) == 0
    assert not load(path).scenarios[0].items[0].opening_stock


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        (["--periods", "0"], "at least 1"),
        (["--periods", "3"], "does not reach"),
        (["--periods", "2", "--keep-end"], "none would be left"),
    ],
)
def test_the_command_refuses_a_move_that_the_plan_does_not_cover(path, tmp_path, capsys, flags, message):
    assert main(["roll", path, "-o", str(tmp_path / "next.lotwise"), *flags]) == 2
    assert message in capsys.readouterr().err
    assert not (tmp_path / "next.lotwise").exists()


def test_without_a_plan_nothing_moves(tmp_path, capsys):
    save(Project((impossible := scenario(item([5, 5], LATE)),)), path := tmp_path / "plan.lotwise")
    assert main(["roll", str(path), "-o", str(tmp_path / "next.lotwise")]) == 1
    assert "no plan to follow" in capsys.readouterr().err
    assert not (tmp_path / "next.lotwise").exists()
    with pytest.raises(InputError, match="this very scenario"):
        roll(impossible, solve(scenario(item([1]))))
