import ast
import random
from dataclasses import replace
from pathlib import Path

import pytest

from lotwise.methods.general.general_milp import GeneralMilp
from lotwise.methods.plain import WagnerWhitin
from lotwise.milp.general import MODELLED
from lotwise.model import Feature
from lotwise.model.features import OBJECTIVES
from lotwise.plan import audit
from lotwise.search import Outcome
from tests.referee.draws import PROVERS, accepted, trial, trial_with_free_orders
from tests.referee.opinion import ask_scip
from tests.referee.verdict import judge
from tests.support.build import single
from tests.support.cases import cases
from tests.support.fake_methods import lot_for_lot

HERE = Path(__file__).parent


@pytest.mark.parametrize("method", PROVERS, ids=lambda method: method.name)
def test_no_claim_is_refuted(method):
    """A sample of what `python -m tests.referee` goes through in full. A method with more features gets more of it."""
    rng, taken, unsettled = random.Random(method.name), accepted(method), []
    assert taken or trial(method, (), 0), "Say in draws.py which features the method needs."
    for number in range(max(2, len(taken) ** 2 // 30, len(taken) // 2)):
        draws = (trial(method, rng.sample(taken, min(3, len(taken))), f"{method.name}/{number}") for _ in range(20))
        drawn = next(filter(None, draws))
        verdict = judge(drawn.scenario, method.name, seconds=1)
        assert not verdict.faults, drawn.scenario.to_json()
        if drawn.size != "extreme" and not (verdict.out_of_time or (verdict.proven and verdict.confirmed)):
            unsettled.append(drawn.scenario.to_json())
    assert not unsettled


@pytest.mark.parametrize("feature", sorted(MODELLED - OBJECTIVES), ids=lambda feature: feature.name)
def test_the_general_model_is_right_where_orders_cost_nothing_to_place(feature):
    for seed in range(2):
        drawn = trial_with_free_orders(GeneralMilp(), feature, f"{feature.name}/{seed}")
        assert not judge(drawn.scenario, "milp", seconds=1).faults, drawn.scenario.to_json()


def test_the_draws_reach_every_feature():
    assert set(accepted(PROVERS[-1])) | set(accepted(GeneralMilp())) == set(Feature), (
        "Draw it in random_scenarios.py; see _SHOWS_ONLY_WITH in draws.py."
    )


@pytest.mark.parametrize("case", [case for case in cases() if case.plain and case.scenario.horizon <= 6][::9], ids=repr)
def test_the_literal_model_gives_the_known_answers(case, monkeypatch):
    monkeypatch.setattr("tests.referee.literal.program.SECONDS", 60)  # A busy machine must not look like a wrong model.
    earlier = []
    for stage in ("short", "outside_limits") if case.scenario.best_effort else ():
        earlier.append(ask_scip(case.scenario, earlier).score)
        assert earlier[-1] == pytest.approx(case.answer[stage])
    opinion = ask_scip(case.scenario, earlier)
    assert opinion.score == case.approx
    if opinion.plan:
        report = audit(case.scenario, opinion.plan)
        assert (report.violations, report.net_cost) == ((), case.approx)


def test_the_literal_model_imports_nothing_of_lotwise():
    nodes = [node for path in (HERE / "literal").glob("*.py") for node in ast.walk(ast.parse(path.read_text("utf-8")))]
    modules = {node.module for node in nodes if isinstance(node, ast.ImportFrom)}
    modules |= {name.name for node in nodes if isinstance(node, ast.Import) for name in node.names}
    outside = {module for module in modules if not module.startswith("tests.referee.literal")}
    assert outside == {"collections", "dataclasses", "itertools", "math", "pyscipopt"}


@pytest.mark.parametrize(
    ("lie", "fault"),
    [
        (lambda plan: Outcome(plan, bound=2_000_000), "gives the bound 2000000"),
        (lambda plan: Outcome(infeasible=True), "calls it infeasible"),
    ],
)
def test_a_false_claim_is_refuted_however_near_the_truth(monkeypatch, lie, fault):
    """One order is cheaper than two by five millionths."""
    problem = single([1, 1], {"cost": {"fixed": 1_000_000}}, holding_cost=999_990)
    monkeypatch.setattr(WagnerWhitin, "solve_batch", lambda self, groups, search: [lie(lot_for_lot(groups[0]))])
    verdict = judge(replace(problem, name="A lie"))
    assert fault in verdict.faults[0]
    assert "1999990" in verdict.faults[0]
