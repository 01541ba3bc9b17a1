"""Imports long sales lists, each in a process of its own, beside a bare loop over Python's csv module.

The loop knows the columns and checks nothing, so it shows the least that reading the file in Python can cost.
"""

import argparse
import csv
import json
import random
import resource
import subprocess
import sys
import tempfile
import time
from collections import defaultdict
from datetime import date, timedelta
from pathlib import Path

ITEMS, DAYS = 500, 730


def write_sales(path: Path, rows: int) -> None:
    """Every row has its own time and receipt, as in a real till log."""
    draw = random.Random(rows)
    days = [(date(2024, 1, 1) + timedelta(day)).isoformat() for day in range(DAYS)]
    with path.open("w", encoding="utf-8") as file:
        file.write("Date,Receipt,Item,Quantity\n")
        for row in range(rows):
            moment = f"{days[row * DAYS // rows]} {draw.randrange(24):02}:{draw.randrange(60):02}:{row % 60:02}"
            file.write(f"{moment},{row},Item {draw.randrange(ITEMS):04},{draw.randrange(1, 4000) / 100}\n")


def with_lotwise(path: Path) -> float:
    from lotwise.files.project import Project, save
    from lotwise.files.tables.choices import Choices
    from lotwise.files.tables.reading import Reading
    from lotwise.files.tables.scenarios import Costs, new_scenario
    from lotwise.files.tables.sources.source import open_source

    scenario = new_scenario(Reading(open_source(path), Choices()).read(), Costs(50, 1)).scenario
    save(Project((scenario,)), path.with_suffix(".lotwise"))
    return sum(sum(item.demand) for item in scenario.items)


def with_csv_module(path: Path) -> float:
    sums = defaultdict(float)
    with path.open(newline="", encoding="utf-8") as file:
        rows = csv.reader(file)
        next(rows)
        for moment, _, item, quantity in rows:
            sums[item, date.fromisoformat(moment[:10])] += float(quantity)
    return sum(sums.values())


READERS = {"Lotwise": with_lotwise, "csv module": with_csv_module}


def measure(reader: str, path: Path) -> dict[str, float]:
    started, processor = time.perf_counter(), time.process_time()
    total = READERS[reader](path)
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10)
    return {
        "seconds": time.perf_counter() - started,
        "cpu": time.process_time() - processor,
        "mb": peak,
        "total": total,
    }


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--quick", action="store_true", help="a hundredth of the rows")
    parser.add_argument("--child", nargs=2, help=argparse.SUPPRESS)
    arguments = parser.parse_args()
    if arguments.child:
        print(json.dumps(measure(arguments.child[0], Path(arguments.child[1]))))
        return
    sizes, seconds = ((1_000, 10_000) if arguments.quick else (100_000, 1_000_000)), []
    print("| Rows | Reader | Seconds | CPU seconds | Peak MB | Total | Target |\n|--:|---|--:|--:|--:|--:|---|")
    with tempfile.TemporaryDirectory() as folder:
        for rows in sizes:
            write_sales(path := Path(folder) / "sales.csv", rows)
            runs = {
                reader: json.loads(subprocess.check_output([sys.executable, __file__, "--child", reader, path]))
                for reader in READERS
            }
            if abs(runs["Lotwise"]["total"] - runs["csv module"]["total"]) > 0.01:
                sys.exit(f"The totals differ: {runs}")
            seconds.append(runs["Lotwise"]["seconds"])
            for reader, run in runs.items():
                target = "under 10 s and 1,000 MB" if (reader, rows) == ("Lotwise", 1_000_000) else ""
                figures = f"{run['seconds']:.2f} | {run['cpu']:.2f} | {run['mb']:.0f} | {run['total']:,.2f}"
                print(f"| {rows:,} | {reader} | {figures} | {target} |")
    print(f"\nTen times the rows took {seconds[1] / seconds[0]:.1f} times as long (target: at most 12).")


if __name__ == "__main__":
    main()
