"""How soon a hard scenario has its first plan, and how soon Stop and the time limit take effect.

The peer is HiGHS in the caller's own process, asked to stop through its interrupt callback.
"""

import argparse
import threading
import time

import workloads

from lotwise import Observer, Options, Result, Scenario, solve
from lotwise.engine import workers
from lotwise.methods.general.general_milp import GeneralMilp
from lotwise.search import Search


class StopAfter(Observer):
    def __init__(self, seconds: float) -> None:
        self.at = time.monotonic() + seconds
        self.first_plan: float | None = None

    def on_progress(self, snapshot: Result) -> None:
        if self.first_plan is None and snapshot.audit:
            self.first_plan = snapshot.seconds

    def should_stop(self) -> bool:
        return time.monotonic() >= self.at


def plain_line() -> dict:
    data = workloads.plain(1, 30, 26)
    for item in data["items"]:
        item["opening_stock"] = item["demand"][0]
        item["suppliers"][0]["uses"] = {"Line": {"setup": 60, "unit": 1}}
    return data | {"resources": [{"name": "Line", "capacity": 3700}]}


SCENARIOS = {
    "30 items with packs and shelf life on one line (general model)": workloads.busy_line,
    "30 plain items on one line": plain_line,
    "10 items with packs, under tolerances": lambda: (
        workloads.assortment(1, 10, 26) | {"fuzzy": {"demand_tolerance": 0.15, "budget_tolerance": 0.05}}
    ),
    "2,000 independent items with packs": lambda: workloads.assortment(1, 2000, 52),
}


def highs_alone(scenario: Scenario, seconds: float) -> float:
    stop = threading.Event()
    threading.Timer(seconds, stop.set).start()
    asked = time.monotonic() + seconds
    GeneralMilp().solve(scenario, Search(stop_requested=stop.is_set))
    return time.monotonic() - asked


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--quick", action="store_true")
    seconds = 1 if parser.parse_args().quick else 3
    print(f"| Stopped after {seconds} s | First plan (1 s) | Stop (0.5 s) | Time limit (0.5 s) | Result |")
    print("|---|---|---|---|---|")
    for title, make in SCENARIOS.items():
        scenario = Scenario.from_json(make())
        observer = StopAfter(seconds)
        result = solve(scenario, observer=observer)
        stop = time.monotonic() - observer.at
        started = time.monotonic()
        solve(scenario, Options(time_limit=seconds))
        limit = time.monotonic() - started - seconds
        first = "not yet" if observer.first_plan is None else f"{observer.first_plan:.2f} s"
        print(f"| {title} | {first} | {stop:.2f} s | {limit:.2f} s | {result.status} |", flush=True)
    workers.shut_down()
    print(
        f"| HiGHS alone on the first | | {highs_alone(Scenario.from_json(workloads.busy_line()), seconds):.2f} s | | |"
    )


if __name__ == "__main__":
    main()
