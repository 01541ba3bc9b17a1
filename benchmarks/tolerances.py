"""How quickly tolerances are answered: by the automatic choice of method, and by the general model alone."""

import argparse
import time
from collections.abc import Callable
from functools import partial

from workloads import plain

from lotwise.engine import workers
from lotwise.model import Scenario
from lotwise.objectives.sweep import sweep, with_tolerances
from lotwise.result import Options, Status
from lotwise.solving import solve

Answer = list[tuple[Status, float | None]]

GREWAL = {
    "name": "Item", "demand": [20, 50, 10, 10, 50, 20], "whole_units": True, "holding_cost": 1, "backlog_cost": 0.5,
    "suppliers": [{"name": "Supplier", "cost": {"fixed": 100}}],
}  # fmt: skip


def table(options: Options) -> Answer:
    scenario = Scenario.from_json({"name": "Table 3.4", "periods": 6, "items": [GREWAL]})
    demand, budget = (0.1, 0.15, 0.2, 0.25, 0.3), (0.0025, 0.005, 0.01, 0.02, 0.03, 0.04, 0.05)
    return [(cell.status, cell.satisfaction) for cell in sweep(solve, scenario, demand, budget, options)]


def slider(options: Options, items: int = 1, supplier: dict | None = None, **fields: object) -> Answer:
    """From nothing, so the plain optimum is solved too, which a slider in the window has at hand."""
    data = plain(1, items, 52)
    for item in data["items"]:
        item |= fields
        item["suppliers"][0] |= supplier or {}
    result = solve(with_tolerances(Scenario.from_json(data), 0.15, 0.05), options)
    return [(result.status, result.satisfaction)]


WORKLOADS = [
    ("Grewal's table 3.4: 35 cells in whole units", table, 3),
    ("1 plain item, 52 weeks", slider, 1),
    ("1 item in whole units", partial(slider, whole_units=True), None),
    ("1 item with opening and safety stock", partial(slider, opening_stock=150, safety_stock=20), None),
    ("1 item with a capacity", partial(slider, supplier={"capacity": 400}), None),
    ("1 item in packs", partial(slider, supplier={"pack_size": 12}), None),
    ("100 plain items", partial(slider, items=100), None),
]


def timed(work: Callable[[Options], Answer], options: Options) -> tuple[float, Answer, str]:
    started = time.perf_counter()
    answer = work(options)
    seconds = time.perf_counter() - started
    proven = all(status == Status.OPTIMAL for status, _ in answer)
    return seconds, answer, f"{seconds:.2f}" if proven else f"{seconds:.0f}, unproven at λ = {answer[0][1] or 0:.4f}"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--quick", action="store_true", help="the two targets, without the general model")
    quick = parser.parse_args().quick
    workers.warm_up()
    print("| Workload | Seconds | Target | General model alone, seconds | Same λ |\n|---|--:|---|--:|---|")
    for title, work, target in WORKLOADS[: 2 if quick else None]:
        seconds, ours, shown = timed(work, Options(time_limit=30))
        _, peer, peer_shown = (0, [], "") if quick else timed(work, Options(method="milp", time_limit=30))
        proven, peer_proven = (all(status == Status.OPTIMAL for status, _ in answer) for answer in (ours, peer))
        same = ""
        if proven and peer and peer_proven:
            same = "yes" if all(abs(a - b) < 1e-5 for (_, a), (_, b) in zip(ours, peer, strict=True)) else "NO"
        verdict = "" if target is None else f"under {target}: {'met' if proven and seconds < target else 'NOT MET'}"
        print(f"| {title} | {shown} | {verdict} | {peer_shown} | {same} |", flush=True)


if __name__ == "__main__":
    main()
