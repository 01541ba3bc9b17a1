import math
import os
import sys

import pytest

import lotwise
from lotwise.engine import pacing, workers
from lotwise.engine.dispatcher import Dispatcher
from lotwise.methods.method import Pace
from lotwise.methods.plain import WagnerWhitin
from lotwise.model import InputError
from lotwise.model.paths import replace_at
from lotwise.result import Observer, Options
from lotwise.solving import solve
from tests.support.build import item, scenario, single
from tests.support.fake_methods import Fake, Unreadable


def range_of(count):
    return scenario(*(item([10, 10], {"cost": {"fixed": 50}}, f"Item {n}", holding_cost=1) for n in range(count)))


def run_with(*methods, problem=None, observer=None, **options):
    return Dispatcher(problem or range_of(1), Options(**options), observer or Observer(), methods).solve()


class StopOnceAllHavePlans(Observer):
    def __init__(self):
        self.snapshots = []

    def on_progress(self, snapshot):
        self.snapshots.append(snapshot)

    def should_stop(self):
        return any(snapshot.audit for snapshot in self.snapshots)


def test_a_plan_without_a_bound_is_not_called_optimal():
    result = run_with(Fake("plans"))
    assert (result.status, result.cost, result.bound) == ("feasible", 100, None)


@pytest.mark.logs_errors
@pytest.mark.parametrize("fault", ["falls_short", "overclaims", "raises"])
def test_a_faulty_method_proves_nothing_and_the_next_takes_over(fault):
    assert run_with(Fake(fault)).status == ("feasible" if fault == "overclaims" else "stopped")
    result = run_with(Fake(fault), WagnerWhitin())
    assert (result.status, result.cost, result.method) == ("optimal", 60, "wagner-whitin")


def test_stop_ends_a_solver_that_ignores_it_and_keeps_its_plan():
    result = run_with(Fake("hangs", Pace.SLOW), observer=StopOnceAllHavePlans())
    assert (result.status, result.cost, result.bound) == ("feasible", 100, 1)
    assert not [worker for worker in set(workers._running) if worker.pid == result.statistics["pid"] and worker.alive]


def test_the_time_limit_ends_a_solver_that_ignores_it():
    assert run_with(Fake("plans"), Fake("hangs", Pace.SLOW), time_limit=0.5).cost == 100


def test_no_time_at_all_says_so():
    result = run_with(WagnerWhitin(), time_limit=0)
    assert (result.status, result.message) == ("stopped", "The time limit came before every item had a plan.")


@pytest.mark.logs_errors
def test_a_worker_that_dies_loses_nothing_and_its_last_words_are_logged(caplog):
    result = run_with(Fake("dies", Pace.SLOW))
    assert (result.status, result.cost, result.message) == ("feasible", 100, "The solver ended unexpectedly.")
    assert "exit code 3.\nthe library's last words" in caplog.text


@pytest.mark.logs_errors
@pytest.mark.skipif(sys.platform == "win32", reason="Windows has no such signal")
def test_memory_is_blamed_only_when_the_system_has_ended_the_worker():
    assert "lack of memory" in run_with(Fake("is_killed", Pace.SLOW)).message


@pytest.mark.logs_errors
@pytest.mark.parametrize(
    ("fault", "cause"),
    [
        ("raises", "ZeroDivisionError: on purpose"),
        ("returns_what_cannot_be_sent", "<lambda>"),
        ("returns_what_cannot_be_read", "no number"),
        ("cannot_be_received", "no number"),
    ],
)
def test_the_true_cause_of_a_workers_failure_is_logged(fault, cause, caplog):
    method = Fake(fault, Pace.SLOW)
    method.baggage = Unreadable() if fault == "cannot_be_received" else None
    result = run_with(method)
    assert (result.status, "memory" in result.message) == ("stopped", False)
    assert cause in caplog.text


def test_slow_groups_take_turns_so_that_each_gets_a_plan(monkeypatch):
    monkeypatch.setattr(pacing, "FIRST_TURN_SECONDS", 0.5)
    count = workers.worker_count() + 1
    result = run_with(
        Fake("takes_every_second_offered", Pace.SLOW), problem=range_of(count), observer=StopOnceAllHavePlans()
    )
    assert result.cost == 100 * count


def test_a_quick_method_with_long_steps_can_be_stopped():
    result = run_with(Fake("hangs"), observer=StopOnceAllHavePlans())
    assert (result.cost, result.statistics["pid"] != os.getpid()) == (100, True)


@pytest.mark.parametrize(("worth_a_worker", "uses_workers"), [(0, True), (math.inf, False)])
def test_only_much_quick_work_goes_to_the_workers(monkeypatch, worth_a_worker, uses_workers):
    monkeypatch.setattr(pacing, "WORTH_A_WORKER", worth_a_worker)
    result = run_with(Fake("tells_its_process"), problem=range_of(30))
    assert (result.cost, sum(result.statistics.values())) == (3000, 30)
    assert bool(result.statistics.keys() - {f"process {os.getpid()}"}) == uses_workers


def test_after_an_edit_only_the_changed_item_is_solved_again():
    before = solve(range_of(3))
    after = solve(replace_at(before.scenario, ("items", 1, "holding_cost"), 9), Options(previous=before))
    assert (after.status, after.cost, after.bound) == ("optimal", 220, 220)
    assert [new is old for new, old in zip(after.plan, before.plan, strict=True)] == [True, False, True]


def test_an_earlier_plan_that_an_edit_made_invalid_is_dropped():
    before = solve(range_of(1))
    after = solve(replace_at(before.scenario, ("items", 0, "demand"), [10, 11]), Options(previous=before))
    assert (after.status, after.cost) == ("optimal", 61)


def test_an_impossible_item_leaves_the_others_their_plans():
    problem = replace_at(range_of(3), ("items", 2, "suppliers", 0, "lead_time"), 1)
    result = solve(problem)
    assert [each.status for each in result.items] == ["optimal", "optimal", "infeasible"]
    assert (result.status, result.plan) == ("infeasible", None)
    assert "Item 2" in result.message
    assert {cell.path[1] for cell in result.cells} == {2}


@pytest.mark.parametrize(
    "bad", [{"gap": -1}, {"gap": float("inf")}, {"time_limit": float("nan")}, {"time_limit": "10"}, {"method": 3}]
)
def test_bad_options_are_refused_by_name(bad):
    with pytest.raises(InputError, match=f'Field "{next(iter(bad))}"'):
        Options(**bad)


@pytest.mark.parametrize("call", [lotwise.solve, lotwise.list_methods])
def test_something_that_is_no_scenario_is_told_how_to_become_one(call):
    with pytest.raises(InputError, match=r"found a dict\. Scenario\.from_json"):
        call({"name": "Base"})
    with pytest.raises(InputError, match="one of its scenarios"):
        call(lotwise.Project((single([1]),)))
