"""A shared line on Trigeiro's instances: with prices beside SCIP, without them beside HiGHS, and the known optima.

pip install pyscipopt
python benchmarks/shared_line.py --data FOLDER [--quick] [priced] [plain] [known]

It needs two idle cores, and takes about 10, 10 and 1 minutes. Every solve starts a new worker process.
"""

import argparse
import importlib.util
import math
import multiprocessing
import random
import resource
from collections.abc import Iterable
from concurrent.futures import Executor, ProcessPoolExecutor
from dataclasses import dataclass
from pathlib import Path
from statistics import fmean

import shared_line_peers as peers
import trigeiro

from lotwise import solve
from lotwise.engine import workers
from lotwise.result import Observer, Options, Result

ONAL_GAPS = {False: {10: 0.0043, 20: 0.0016, 30: 0.0009}, True: {10: 0.0076, 20: 0.0030, 30: 0.0019}}
"""By single price and count of items: the means of his table 3-2, after 1,200 s."""
OPTIMA = {"G30": 37809, "G53": 74634, "G57": 136509, "G62": 61746, "G69": 130596, "G72": 287929}
PRICING = {False: "a price each period", True: "a single price"}
SCIP_RUNS_A_CELL = 2


@dataclass(frozen=True)
class Run:
    net_cost: float
    gap: float
    seconds: float
    first_plan: float
    megabytes: float
    capacity: float


class Watch(Observer):
    def __init__(self, enough: float) -> None:
        self.enough, self.first_plan, self.best = enough, math.inf, math.inf

    def on_progress(self, snapshot: Result) -> None:
        if snapshot.audit:
            self.first_plan, self.best = min(self.first_plan, snapshot.seconds), snapshot.audit.net_cost

    def should_stop(self) -> bool:
        return self.best <= self.enough


def run(instance: trigeiro.Instance, seconds: float, enough: float = -math.inf) -> Run:
    watch = Watch(enough)
    result = solve(instance.scenario(), Options(time_limit=seconds), watch)
    watch.on_progress(result)
    workers.shut_down()
    peak = sum(resource.getrusage(who).ru_maxrss for who in (resource.RUSAGE_SELF, resource.RUSAGE_CHILDREN)) / 1024
    gap = 1.0 if result.gap is None else result.gap
    return Run(watch.best, gap, result.seconds, watch.first_plan, peak, instance.capacity)


def sample(folder: Path, pattern: str, count: int) -> list[str]:
    return sorted(random.Random(pattern).sample(sorted(path.stem for path in folder.glob(f"{pattern}.DAT")), count))


def share(gap: float | None) -> str:
    return "no plan" if gap is None else f"{gap:.3%}"


def row(*cells: object) -> None:
    print("|", " | ".join(map(str, cells)), "|", flush=True)


def heading(*titles: str) -> None:
    print()
    row(*titles)
    print("|---" * len(titles) + "|")


def memory_row(runs: Iterable[Run]) -> None:
    row("Peak memory, worker included", f"{max(each.megabytes for each in runs):.0f} MB", "2 GB")


def priced(folder: Path, pool: Executor, quick: bool) -> None:
    """Both sides use one thread here, so two instances run at a time. SCIP gets the first of each cell."""
    seconds, count = (3, 1) if quick else (20, 8)
    scip_runs = SCIP_RUNS_A_CELL if importlib.util.find_spec("pyscipopt") else 0
    runs: dict[tuple[bool, int], list[Run]] = {}
    rivals: dict[tuple[bool, int], list[float | None]] = {}
    heading("Instance", "Pricing", "Profit", f"Gap after {seconds} s", "SCIP's gap")
    for single in PRICING:
        for items in (10,) if quick else (10, 20, 30):
            names = sample(folder, f"X{items // 10}*", count)
            random.Random(items).shuffle(names)
            cell = [trigeiro.priced(trigeiro.read(folder, name), single_price=single) for name in names]
            theirs = [pool.submit(peers.quadratic_on_scip, instance, seconds) for instance in cell[:scip_runs]]
            ours = [pool.submit(run, instance, seconds) for instance in cell]
            for place, (name, future) in enumerate(zip(names, ours, strict=True)):
                rival = share(theirs[place].result()) if place < len(theirs) else ""
                row(name, PRICING[single], f"{-future.result().net_cost:,.0f}", share(future.result().gap), rival)
            runs[single, items] = [future.result() for future in ours]
            rivals[single, items] = [future.result() for future in theirs]
    heading("Measure", "Result", "Target")
    for (single, items), found in runs.items():
        label, theirs_found = f"{items} items, {PRICING[single]}", rivals[single, items]
        row(
            f"{label}: mean gap of {count}", share(fmean(each.gap for each in found)), f"{ONAL_GAPS[single][items]:.2%}"
        )
        if theirs_found:
            both = [
                f"{share(theirs)} against {share(ours.gap)}" for theirs, ours in zip(theirs_found, found, strict=False)
            ]
            row(f"{label}: SCIP against Lotwise", ", ".join(both), "")
    pairs = [
        pair for single, items in runs if single for pair in zip(runs[False, items], runs[True, items], strict=True)
    ]
    alike = [(free, one) for free, one in pairs if free.capacity == one.capacity]
    for label, chosen in (("all", pairs), ("whose capacity was not raised for the single price", alike)):
        if chosen:
            gain = fmean(free.net_cost / one.net_cost - 1 for free, one in chosen)
            row(f"Gain of changing prices, mean of {len(chosen)} ({label})", f"{gain:.1%}", "Önal found 4.7%")
    memory_row(each for found in runs.values() for each in found)


def plain(folder: Path, pool: Executor, quick: bool) -> None:
    """Lotwise has both cores to itself, and then the two peers have one each."""
    seconds, count, sizes = (3, 1, "1") if quick else (10, 5, "123")
    names = [name for size in sizes for load in ("9", "[78]") for name in sample(folder, f"X{size}???{load}?", count)]
    runs, compared = [], []
    heading("Instance", "First plan", "Cost", f"Gap after {seconds} s", "Big-M", "Facility location")
    for name in names:
        instance = trigeiro.read(folder, name)
        runs.append(ours := run(instance, seconds))
        futures = [pool.submit(peer, instance, seconds) for peer in (peers.big_m, peers.facility_location)]
        theirs = [future.result() for future in futures]
        row(name, f"{ours.first_plan:.1f} s", f"{ours.net_cost:,.1f}", share(ours.gap), *map(share, theirs))
        if gaps := [gap for gap in theirs if gap is not None]:
            compared.append((ours.gap, min(gaps)))
    heading("Measure", "Result", "Target")
    row("Latest first plan", f"{max(each.first_plan for each in runs):.1f} s", "2 s")
    row(f"Mean gap of {len(runs)}", share(fmean(each.gap for each in runs)), "")
    our_mean, their_mean = (fmean(gaps) for gaps in zip(*compared, strict=True))
    row(f"Mean gap on the {len(compared)} where a peer has a plan", share(our_mean), "")
    row("The same for the better peer of each instance", share(their_mean), "")
    row("Ratio", f"{our_mean / max(their_mean, 1e-9):.2f}", "0.75")
    memory_row(runs)


def known(folder: Path, pool: Executor, quick: bool) -> None:
    runs = []
    heading("Measure", "Result", "Target")
    for name, optimum in list(OPTIMA.items())[: 1 if quick else None]:
        runs.append(ours := run(trigeiro.read(folder, name), 60, enough=1.001 * optimum))
        row(
            f"{name}, above its optimum",
            f"{abs(ours.net_cost / optimum - 1):.3%} in {ours.seconds:.1f} s",
            "0.1% in 60 s",
        )
    memory_row(runs)


if __name__ == "__main__":
    sections = {section.__name__: section for section in (priced, plain, known)}
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("sections", nargs="*", help="priced, plain or known; all by default")
    parser.add_argument("--data", type=Path, required=True, help="the folder of Trigeiro's .DAT files")
    parser.add_argument("--quick", action="store_true")
    arguments = parser.parse_args()
    if unknown := set(arguments.sections) - set(sections):
        parser.error(f"no section is named {unknown.pop()}")
    with ProcessPoolExecutor(2, multiprocessing.get_context("spawn")) as two_cores:
        for chosen in arguments.sections or sections:
            sections[chosen](arguments.data, two_cores, arguments.quick)
