"""What `solve` promises under tolerances and goals, whichever method does the work."""

import json
from dataclasses import replace

import pytest

from lotwise.files.project import Project, dumps, loads
from lotwise.files.result_json import result_to_json
from lotwise.model import InputError
from lotwise.objectives.incumbent import LexicographicIncumbent
from lotwise.objectives.lexicographic import StagedOutcome
from lotwise.objectives.parametric.method import ParametricRecursion
from lotwise.objectives.run import StagedRun
from lotwise.objectives.sweep import sweep
from lotwise.plan import goal_values
from lotwise.result import Observer, Options, Status
from lotwise.solving import list_methods, solve
from tests.support.build import item, scenario
from tests.support.cases import cases

FUZZY, GOALS = cases("papers/fuzzy")[0].scenario, cases("papers/goals")[0].scenario
PLAIN = replace(FUZZY, fuzzy=None)


class StopsAt(Observer):
    def __init__(self, condition):
        self.condition, self.seen = condition, []

    def on_progress(self, snapshot):
        self.seen.append(snapshot)

    def should_stop(self):
        return any(map(self.condition, self.seen))


class Claims(ParametricRecursion):
    def __init__(self, outcome):
        self.outcome = outcome

    def solve(self, group, search, known=()):
        return self.outcome


def run_claiming(outcome):
    return StagedRun(FUZZY, Options(), Observer(), [Claims(outcome)], solve).solve()


def applying(of_scenario):
    return {fit.name: fit.exact for fit in list_methods(of_scenario) if fit.applies}


def test_only_methods_that_know_the_objective_apply():
    assert applying(FUZZY) == {"parametric-recursion": True, "lower-edge-search": False, "milp": True}
    assert applying(GOALS) == {"milp": True}
    assert "parametric-recursion" not in applying(PLAIN)
    names = [sorted(fit.name for fit in list_methods(each)) for each in (FUZZY, GOALS, PLAIN)]
    assert names[0] == names[1] == names[2] == sorted(set(names[0]))


@pytest.mark.parametrize(
    ("of_scenario", "method", "reason"),
    [
        (FUZZY, "wagner-whitin", "tolerances"),
        (GOALS, "shortest-path", "goals"),
        (PLAIN, "lower-edge-search", "tolerances"),
    ],
)
def test_a_method_that_does_not_apply_is_refused(of_scenario, method, reason):
    with pytest.raises(InputError, match=reason):
        solve(of_scenario, Options(method=method))


def test_the_general_model_works_from_a_worker():
    result = solve(FUZZY, Options(method="milp"))
    assert (result.status, result.method, result.satisfaction, result.plain.cost) == ("optimal", "milp", 0.5, 245)


@pytest.mark.parametrize(
    ("bounds", "open_question"),
    [
        ((0.3,), "at most 70%"),
        ((0.5,), "nearer the forecast may"),
        ((0.5, 1), "cheaper"),
        ((0.3, 1, 244), "more satisfaction may"),
    ],
)
def test_a_plan_is_optimal_only_when_every_stage_is_proven(bounds, open_question):
    plan = solve(FUZZY).plan
    result = run_claiming(StagedOutcome(plan, stage_bounds=bounds))
    assert (result.status, result.satisfaction) == ("feasible", 0.5)
    assert open_question in result.message
    assert run_claiming(StagedOutcome(plan, stage_bounds=(0.5, 1, 244))).status == "optimal"


def test_an_unproven_default_budget_proves_nothing():
    incumbent = LexicographicIncumbent(FUZZY, replace(solve(PLAIN), status=Status.FEASIBLE, bound=None), 1e-6)
    incumbent.accept("test", StagedOutcome(solve(FUZZY).plan, stage_bounds=(0.5, 1, 244)))
    assert incumbent.snapshot(0).status == "feasible"


@pytest.mark.logs_errors
def test_a_plan_that_fails_the_audit_and_a_bound_above_a_plan_are_set_aside():
    (best,) = solve(FUZZY).plan
    broken = run_claiming(StagedOutcome((replace(best, orders=best.orders / 2),), stage_bounds=(0.5, 1, 244)))
    assert (broken.status, broken.cost) == ("feasible", 245)
    assert run_claiming(StagedOutcome((best,), stage_bounds=(0.9, 1, 244))).status == "feasible"


def test_progress_streams_and_a_stop_keeps_the_best_plan():
    demand = [37 + 53 * period % 140 for period in range(80)]
    packed = item(demand, {"cost": {"fixed": 300, "unit": 3}, "pack_size": 12}, holding_cost=1, whole_units=True)
    hard = scenario(packed, fuzzy={"demand_tolerance": 0.2, "budget_tolerance": 0.05})
    observer = StopsAt(lambda snapshot: (snapshot.satisfaction or 0) > 0)
    result = solve(hard, observer=observer)
    assert (result.status, result.bound) == ("feasible", None)
    assert all(snapshot.scenario is hard for snapshot in observer.seen)
    assert result.satisfaction >= observer.seen[-1].satisfaction > 0


@pytest.mark.parametrize("of_scenario", [FUZZY, GOALS, replace(FUZZY, fuzzy={"budget": 300})])
def test_no_time_at_all_says_so(of_scenario):
    result = solve(of_scenario, Options(time_limit=0))
    assert (result.status, result.scenario) == ("stopped", of_scenario)
    assert "time limit" in result.message


def test_an_earlier_result_saves_the_plain_solve_both_ways():
    first = solve(FUZZY)
    moved = solve(replace(FUZZY, fuzzy={"demand_tolerance": 0.3, "budget_tolerance": 0.0025}), Options(previous=first))
    assert moved.satisfaction == pytest.approx(5 / 6)
    assert moved.plain.plan[0] is first.plain.plan[0] is solve(PLAIN, Options(previous=moved)).plan[0]


def test_a_sweep_ends_at_a_stop_without_a_half_solved_cell():
    observer, cells = StopsAt(bool), []
    for cell in sweep(solve, FUZZY, [0.1, 0.2], [0.01, 0.02], observer=observer):
        cells.append(cell.satisfaction)
        observer.seen.append(len(cells) == 3)
    assert cells == pytest.approx([0.5, 0.4, 0.7])


def saved(of_scenario):
    return dumps(Project(scenarios=(of_scenario,), results={of_scenario.name: solve(of_scenario)}))


def test_a_saved_project_gives_the_same_figures():
    fuzzy, goals = (loads(saved(each)).results[each.name] for each in (FUZZY, GOALS))
    assert (fuzzy.status, fuzzy.satisfaction, fuzzy.budget) == ("optimal", 0.5, 245)
    assert [at.value for at in goal_values(GOALS, goals.audit)][:3] == [245, 20, 25]
    assert result_to_json(goals)["goals"][1] == {"measure": "holding", "target": 0, "value": 20, "miss": 20}


def test_a_saved_plan_is_dropped_if_the_file_now_has_a_lower_budget():
    data = json.loads(saved(FUZZY))
    data["scenarios"][0]["fuzzy"]["budget"] = 240
    project = loads(json.dumps(data))
    assert not project.results
    assert "more than the budget" in project.notices[0]


def test_a_plan_too_dear_to_be_the_budget_is_refused_in_plain_words():
    dear = scenario(item([1e9, 1e9], {"cost": 1e7}), fuzzy={"demand_tolerance": 0.1, "budget_tolerance": 0.1})
    with pytest.raises(InputError, match=r"forecast costs 20,000,000,000,000,000, .* in thousands"):
        solve(dear)
