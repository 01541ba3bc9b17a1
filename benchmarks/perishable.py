"""The shelf-life recursions: beside HiGHS on the facility-location model, as the horizon grows, and with insertion.

python benchmarks/perishable.py [--quick]
"""

import argparse
import math
import random
import time
import tracemalloc

import workloads

from lotwise import Scenario, solve
from lotwise.methods.catalogue import METHODS
from lotwise.methods.formulations.problem import LotSizingData
from lotwise.milp import Program, Solver
from lotwise.result import Options, Result
from lotwise.search import Search

# Wagenaar's facility-location formulations. Where an order has two, the faster one counts.
PEERS = {
    "any": ["fefo-second-property"],
    "fefo": ["fefo-second-property"],
    "fifo": ["fifo-second"],
    "lifo": ["lifo-second"],
    "lefo": ["lefo-second", "lefo-second-property"],
}


def fastest(scenario: Scenario, repeats: int) -> Result:
    results = [solve(scenario) for _ in range(repeats)]
    assert all(result.status == "optimal" for result in results)
    return min(results, key=lambda result: result.seconds)


def highs_seconds(scenario: Scenario, formulation: str, optimum: float) -> float:
    """Solving alone, without building the model or auditing the plan."""
    program = Program()
    method = next(method for method in METHODS if method.name == formulation)
    method.build(program, LotSizingData(scenario.items[0], scenario.horizon))
    solver, started = Solver(program, mip_rel_gap=1e-6), time.perf_counter()
    found = solver.solve(Search())
    seconds = time.perf_counter() - started
    assert math.isclose(found.objective, optimum, rel_tol=1e-5)
    return seconds


def beside_highs(periods: int, seeds: list[int], repeats: int) -> None:
    print(f"| {periods} periods | Seed | Solve and audit | HiGHS | Times as fast | Target |\n|---|---|---|---|---|---|")
    for order, peers in PEERS.items():
        for seed in seeds:
            scenario = Scenario.from_json(workloads.perishable(seed, periods, order))
            own = fastest(scenario, 3 * repeats)
            peer = min(highs_seconds(scenario, name, own.cost) for name in peers for _ in range(repeats))
            times = f"{own.seconds * 1e3:.1f} ms | {peer * 1e3:.0f} ms | {peer / own.seconds:.1f}"
            print(f"| {order} | {seed} | {times} | 5 |")


def peak_megabytes(scenario: Scenario) -> float:
    tracemalloc.start()
    solve(scenario)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak / 1e6


def growth(periods: int, repeats: int) -> None:
    print(f"\n| 3 suppliers | {periods} periods (target at 365: 50 ms) | Memory | ", end="")
    print("Ten times the periods: time (target 15×) | Memory (target 15×) |\n|---|---|---|---|---|")
    for order in PEERS:
        short, long = (Scenario.from_json(workloads.perishable(1, n, order, 3)) for n in (periods, 10 * periods))
        seconds, memory = fastest(short, 3 * repeats).seconds, peak_megabytes(short)
        factors = f"{fastest(long, repeats).seconds / seconds:.1f}× | {peak_megabytes(long) / memory:.1f}×"
        print(f"| {order} | {seconds * 1e3:.1f} ms | {memory:.1f} MB | {factors} |")


def with_insertion(periods: int, suppliers: int, longest_life: int, order: str, unit: float) -> Scenario:
    """The same test bed with longer lives and cheap holding, so that lots are worth stacking."""
    data, dice = workloads.perishable(0, periods, order, suppliers), random.Random(longest_life)
    item = data["items"][0]
    item |= {"holding_cost": 0.05, "insertion": {"fixed": 10, "unit": unit}}
    for supplier in item["suppliers"]:
        supplier["shelf_life"] = [dice.randint(1, longest_life) for _ in range(periods)]
    return Scenario.from_json(data)


def insertion_reach(sizes: list[tuple[int, int, int]], limit: float) -> None:
    def outcome(scenario: Scenario, method: str) -> str:
        result = solve(scenario, Options(method=method, time_limit=limit))
        return f"{result.seconds:.2f} s" if result.status == "optimal" else f"no proof in {limit:g} s"

    print("\n| Insertion cost | Periods | Suppliers | Longest life | Recursion | General MILP |")
    print("|---|---|---|---|---|---|")
    kinds = [("fixed, free choice", "any", 0, "shelf-life"), ("fixed, LIFO", "lifo", 0, "shelf-life")]
    for label, order, unit, method in [*kinds, ("fixed and a unit, LIFO", "lifo", 0.05, "stack-insertion")]:
        for size in sizes:
            scenario = with_insertion(*size, order, unit)
            print("", label, *size, outcome(scenario, method), outcome(scenario, "milp"), "", sep=" | ")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--quick", action="store_true", help="a smoke run on small sizes")
    if parser.parse_args().quick:
        beside_highs(30, [1], repeats=1)
        growth(36, repeats=1)
        insertion_reach([(10, 1, 5)], limit=5)
    else:
        beside_highs(150, [0, 1, 2], repeats=3)
        growth(365, repeats=3)
        insertion_reach([(52, 1, 11), (365, 3, 11), (3650, 3, 11), (365, 3, 30), (365, 1, 120)], limit=10)
