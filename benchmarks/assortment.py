#!/usr/bin/env python3
"""A wholesaler's range of everyday items, with the general MILP on a sample of them as the peer."""

import argparse
import os
import sys
from statistics import median

from workloads import assortment

from lotwise.engine import workers
from lotwise.model import Feature, Scenario, item_features
from lotwise.result import Observer, Options, Result, Status
from lotwise.solving import solve


class FirstPlan(Observer):
    """Notes when every item first had a plan."""

    def __init__(self) -> None:
        self.result: Result | None = None

    def on_progress(self, snapshot: Result) -> None:
        if self.result is None and snapshot.audit:
            self.result = snapshot


def gap(result: Result) -> str:
    return "no bound" if result.cost is None or result.bound is None else f"{1 - result.bound / result.cost:.4%}"


def peak_memory() -> str:
    """Of this process, plus that of the largest worker for each worker."""
    if sys.platform == "win32":
        return "not measured"
    import resource

    workers.shut_down()
    own, largest = (resource.getrusage(who).ru_maxrss for who in (resource.RUSAGE_SELF, resource.RUSAGE_CHILDREN))
    return f"{(own + largest * workers.worker_count()) / (2**20 if sys.platform == 'darwin' else 2**10):,.0f} MB"


def whole_range(scenario: Scenario) -> None:
    observer, before = FirstPlan(), os.times()
    result = solve(scenario, Options(time_limit=60), observer)
    first, memory = observer.result or result, peak_memory()
    cores = (sum(os.times()[:4]) - sum(before[:4])) / result.seconds
    print(f"| {scenario.name} | Measured | Target |\n|---|---|---|")
    print(f"| Every item has a plan | {f'{first.seconds:.1f} s' if first.audit else 'never'} | 10 s |")
    print(f"| Gap of the total by then | {gap(first)} | |")
    for title, perishes in (("without", False), ("with", True)):
        pairs = zip(scenario.items, result.items, strict=True)
        proven = [
            each.status == Status.OPTIMAL
            for item, each in pairs
            if (Feature.SHELF_LIFE in item_features(item)) == perishes
        ]
        print(f"| Proven, {title} shelf life | {sum(proven)} of {len(proven)} | {'' if perishes else 'all'} |")
    print(f"| Gap of the total at the end, {result.seconds:.1f} s | {gap(result)} | 0.5% at 60 s |")
    print(f"| Memory | {memory} | 2 GB |\n| Cores in use, on average | {cores:.1f} | both |")


def beside_the_milp(scenario: Scenario, count: int, seconds: float) -> None:
    print(f"\n| One item | Shelf life | Lotwise, ms | Gap | MILP, ms (limit {seconds:g} s) | Gap |")
    print("|---|---|---|---|---|---|")
    for position in range(count):
        one = scenario.part([position])
        ours = [solve(one, Options(time_limit=seconds)) for _ in range(3)]
        peer = solve(one, Options(method="milp", time_limit=seconds))
        life, took = one.items[0].suppliers[0].shelf_life or "none", median(each.seconds for each in ours)
        figures = f"{took * 1000:,.0f} | {gap(ours[0])} | {peer.seconds * 1000:,.0f} | {gap(peer)}"
        print(f"| {one.items[0].name} | {life} | {figures} |")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--quick", action="store_true", help="30 items, and one second of the MILP on two")
    quick = parser.parse_args().quick
    scenario = Scenario.from_json(assortment(1, 30 if quick else 1000, 52))
    whole_range(scenario)
    beside_the_milp(scenario, *((2, 1) if quick else (6, 10)))


if __name__ == "__main__":
    main()
