"""Wagenaar's tables 2 to 5: the size, LP gap and time of each formulation, and whether they agree on the optimum.

A row is the mean of three instances, one for each of his ranges of setup cost. A formulation that needs more than a
minute for the three is left out of the longer horizons. Two formulations run at a time.
"""

import argparse
import sys
import time
from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass
from functools import partial
from statistics import mean

from workloads import perishable

from lotwise.methods.formulations import METHODS
from lotwise.model import Scenario
from lotwise.result import Options, Status
from lotwise.solving import solve

TABLES = {"fifo": 2, "lifo": 3, "fefo": 4, "lefo": 5}
SEEDS = (0, 1, 2)


@dataclass(frozen=True)
class Row:
    """Without costs, it passed the limit."""

    method: str
    periods: int
    costs: tuple[float, ...] = ()
    figures: str = "| | | | over the limit"


def instance(seed: int, periods: int, order: str) -> Scenario:
    return Scenario.from_json(perishable(seed, periods, order))


def measure(method: str, horizons: tuple[int, ...], limit: float) -> list[Row]:
    rows = []
    for periods in horizons:
        deadline, results = time.monotonic() + limit, []
        for seed in SEEDS:
            options = Options(method=method, time_limit=max(0.0, deadline - time.monotonic()))
            results.append(solve(instance(seed, periods, method.split("-")[0]), options))
        if any(result.status != Status.OPTIMAL for result in results):
            return [*rows, Row(method, periods)]
        means = {key: mean(result.statistics[key] for result in results) for key in results[0].statistics}
        figures = "{variables:,.0f} | {constraints:,.0f} | {nonzeros:,.0f} | {lp_gap:.1%} | {seconds:.2f}"
        rows.append(Row(method, periods, tuple(result.cost for result in results), figures.format(**means)))
    return rows


def print_table(order: str, rows: list[Row]) -> bool:
    """Whether every optimum is the one that the automatic choice of method proves."""
    print(f"\n### {order.upper()} (table {TABLES[order]})\n")
    print("| Formulation | Periods | Variables | Constraints | Nonzeros | LP gap | Seconds | Same optimum |")
    print("|---|--:|--:|--:|--:|--:|--:|---|")
    agreed = True
    for periods in sorted({row.periods for row in rows}):
        peers = [solve(instance(seed, periods, order)) for seed in SEEDS]
        for row in (row for row in rows if row.periods == periods):
            same = all(abs(cost - peer.cost) <= 2e-6 * cost for cost, peer in zip(row.costs, peers, strict=False))
            agreed &= same
            verdict = "" if not row.costs else "yes" if same else "NO"
            print(f"| `{row.method}` | {periods} | {row.figures} | {verdict} |")
        print(f"| automatic (`{peers[0].method}`) | {periods} | | | | | {mean(p.seconds for p in peers):.3f} | |")
    return agreed


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--quick", action="store_true", help="25 periods only")
    horizons = (25,) if parser.parse_args().quick else (25, 50, 100, 150)
    names = [method.name for method in METHODS if method.name.split("-")[0] in TABLES]
    with ProcessPoolExecutor(2) as pool:
        rows = [row for found in pool.map(partial(measure, horizons=horizons, limit=60), names) for row in found]
    agreed = [print_table(order, [row for row in rows if row.method.startswith(order)]) for order in TABLES]
    print(f"\nTarget: all formulations of one order agree on the optimum. {'Met' if all(agreed) else 'NOT MET'}.")
    return 0 if all(agreed) else 1


if __name__ == "__main__":
    sys.exit(main())
