"""Wagner-Whitin: many items beside stockpyl, one very long horizon, and published single-item optima.

pip install --no-deps stockpyl scipy tabulate
python benchmarks/plain.py [--quick] [--data FOLDER]
"""

import argparse
import csv
import math
import resource
import time
from dataclasses import replace
from pathlib import Path

import workloads

from lotwise import Scenario, solve
from lotwise.model import Curve


def many_items(count: int) -> None:
    data = workloads.plain(1, count, 52)
    result = solve(Scenario.from_json(data))
    megabytes = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024

    from stockpyl.wagner_whitin import wagner_whitin

    started, total = time.perf_counter(), 0.0
    for item in data["items"]:
        cost = item["suppliers"][0]["cost"]
        total += wagner_whitin(52, item["holding_cost"], cost["fixed"], item["demand"], cost["unit"])[1]
    peer = time.perf_counter() - started
    print(f"| {count:,} items, 52 periods | {result.seconds:.2f} s, {result.status}, cost {result.cost:,.2f} | |")
    print(f"| stockpyl on the same items | {peer:.1f} s, cost {total:,.2f} | |")
    print(f"| Times as fast | {peer / result.seconds:.0f} | 20 |")
    print(f"| Peak memory | {megabytes:.0f} MB | 1 GB |")


def long_horizon(periods: int) -> None:
    plain = Scenario.from_json(workloads.plain(1, 1, periods))
    waiting = replace(plain, items=(replace(plain.items[0], backlog_cost=Curve(unit=3)),))
    for label, scenario in (("", plain), (", with backlog", waiting)):
        result = solve(scenario)
        print(f"| One item, {periods:,} periods{label} | {result.seconds:.2f} s, {result.status} | 2 s |")


def published_optima(folder: Path) -> None:
    with (folder / "optima.csv").open() as file:
        optima = {row["instance"]: float(row["recomputed_here_wagner_whitin"]) for row in csv.DictReader(file)}
    matched = 0
    for name, optimum in optima.items():
        lines = (folder / name).read_text().strip().splitlines()
        _, demand, unit, fixed, (holding,) = ([float(word) for word in line.split()] for line in lines)
        source = {"name": "S", "cost": {"fixed": fixed, "unit": unit}}
        item = {"name": "A", "demand": demand, "holding_cost": holding, "suppliers": [source]}
        result = solve(Scenario.from_json({"name": name, "periods": len(demand), "items": [item]}))
        matched += result.status == "optimal" and math.isclose(result.cost or 0, optimum)
    print(f"| Published optima matched | {matched} of {len(optima)} | all |")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--quick", action="store_true")
    parser.add_argument("--data", type=Path, help="the folder of single-item instances, with optima.csv")
    arguments = parser.parse_args()
    print("| Measure | Result | Target |\n|---|---|---|")
    many_items(200 if arguments.quick else 10_000)
    long_horizon(5000 if arguments.quick else 100_000)
    if arguments.data:
        published_optima(arguments.data)
