#!/usr/bin/env python3
"""Işık's component heuristic against the proven optimum, on her six data sets (2014, section 4.8)."""

import argparse

from lotwise.model import Scenario
from lotwise.result import Options, Status
from lotwise.solving import solve

DEMANDS = (
    (10, 15, 17, 20, 25, 27),
    (21, 17, 15, 12, 10, 8),
    (16,) * 6,
    (17,) * 6,
    (13, 14, 15, 16, 19, 25),
    (15, 10, 20, 5, 1, 30),
)


def data_set(demand: tuple[int, ...]) -> Scenario:
    line = {"name": "Line", "cost": [10, 40, 60, 80, 10, 40], "capacity": 20, "shelf_life": 3}
    item = {
        "name": "Item",
        "demand": list(demand),
        "holding_by_age": [1, 5],
        "decay_by_age": [0.05, 0.2],
        "backlog_by_delay": [5, 7, 10, 14, 20],
        "suppliers": [line],
    }
    return Scenario.from_json({"name": "Işık", "periods": len(demand), "items": [item]})


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--quick", action="store_true", help="only the first data set")
    demands = DEMANDS[:1] if parser.parse_args().quick else DEMANDS
    solve(data_set(DEMANDS[0]), Options(method="milp"))  # Starts the solver's process, which is not to be timed.
    print("| Data set | Heuristic | Optimum (MILP) | Gap (her claim: under 1%) | Heuristic, ms | MILP, ms |")
    print("|---|---|---|---|---|---|")
    for number, demand in enumerate(demands, start=1):
        found, best = (solve(data_set(demand), Options(method=name)) for name in ("isik-components", "milp"))
        assert best.status == Status.OPTIMAL
        figures = f"{found.cost:,.2f} | {best.cost:,.2f} | {max(found.cost / best.cost - 1, 0):.3%}"
        print(f"| {number} | {figures} | {found.seconds * 1000:.0f} | {best.seconds * 1000:.0f} |")


if __name__ == "__main__":
    main()
