"""A planner's round on the 2,674 car parts with a lead time of 1, beside the same parts without one.

python benchmarks/planners_week.py --data FOLDER [--runs N]

FOLDER holds carparts.csv. Without stock, every part that sells in the first month is short.
"""

import argparse
import statistics
import time
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path
from typing import TypeVar

from lotwise import Options, Result, Scenario, solve
from lotwise.files.tables.choices import Choices
from lotwise.files.tables.reading import Reading
from lotwise.files.tables.scenarios import Costs, new_scenario
from lotwise.files.tables.sources.source import open_source
from lotwise.methods.general.general_milp import GeneralMilp
from lotwise.plan import audit
from lotwise.search import Search
from lotwise.week.moving_on import move_on
from lotwise.week.placing import proposals, with_placed
from lotwise.week.to_do import Concern, to_do

PEER_SAMPLE = 40
Value = TypeVar("Value")


def car_parts(folder: Path) -> Scenario:
    table = Reading(open_source(folder / "carparts.csv"), Choices(), None).read()
    return new_scenario(table, Costs(order=20, holding=0.5)).scenario


def with_lead_time(scenario: Scenario) -> Scenario:
    items = [replace(item, suppliers=[replace(item.suppliers[0], lead_time=1)]) for item in scenario.items]
    return replace(scenario, items=items, best_effort=True)


def timed(title: str, runs: int, prepare: Callable[[], Scenario], work: Callable[[Scenario], Value]) -> Value:
    """Each run gets a scenario of its own, so that nothing is known of it yet."""
    seconds = []
    for _ in range(runs):
        scenario, started = prepare(), time.perf_counter()
        value = work(scenario)
        seconds.append(time.perf_counter() - started)
    print(f"| {title} | {statistics.median(seconds):.2f} |", flush=True)
    return value


def planned_and_listed(scenario: Scenario) -> tuple[Result, int]:
    result = solve(scenario)
    return result, int((to_do(result).concerns == Concern.SHORT_BEFORE_ARRIVAL).sum())


def by_general_model(scenario: Scenario) -> float:
    parts = [scenario.part([position]) for position in range(len(scenario.items))]
    return sum(audit(part, GeneralMilp().solve(part, Search()).plan).cost for part in parts)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--data", type=Path, required=True, metavar="FOLDER")
    parser.add_argument("--runs", type=int, default=5)
    arguments = parser.parse_args()
    runs, plain = arguments.runs, car_parts(arguments.data)
    late = with_lead_time(plain)

    def afresh(scenario: Scenario) -> Callable[[], Scenario]:
        return lambda: Scenario.from_json(scenario.to_json())

    print("| Step | Median seconds |\n|---|--:|")
    timed("Plan, without a lead time", runs, afresh(plain), solve)
    result, short = timed("Plan with best effort, and list To do", runs, afresh(late), planned_and_listed)
    placed = with_placed(result.scenario, orders := proposals(result.scenario, result.plan))
    timed(
        f"Plan again with {len(orders)} orders placed",
        runs,
        lambda: placed,
        lambda s: solve(s, Options(previous=result)),
    )
    moved = timed("Move on", runs, afresh(placed), lambda scenario: move_on(scenario, result.plan).scenario)
    timed("Plan the next month, and list To do", runs, afresh(moved), planned_and_listed)
    rows = [row for row, units in enumerate(result.audit.item_short) if units][:PEER_SAMPLE]
    cost = timed(f"General model, on {len(rows)} of the short parts", 1, lambda: late.part(rows), by_general_model)
    print(f"\n{result.status}: {short} parts and {result.short:,.0f} units are short.")
    print(f"The sample costs {result.audit.item_costs[rows].sum():,.2f}, and by the general model {cost:,.2f}.")


if __name__ == "__main__":
    main()
