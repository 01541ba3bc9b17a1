"""The scenarios in tests/cases, with their known answers."""

import json
import math
from dataclasses import dataclass
from functools import cache
from pathlib import Path

import pytest

from lotwise.model import Scenario

FOLDER = Path(__file__).parents[1] / "cases"
GAP = 1e-6
"""What "optimal" promises, as a share of the cost."""
ROUNDED = 5.1e-5
"""The answers are written with four decimals."""


@dataclass(frozen=True)
class Case:
    file: str
    scenario: Scenario
    answer: dict

    @property
    def plain(self):
        return not self.scenario.fuzzy and not self.scenario.goals

    @property
    def optimum(self):
        """Infinite if no plan exists."""
        return self.answer.get("cost_minus_revenue", math.inf)

    @property
    def approx(self):
        return pytest.approx(self.optimum, rel=GAP, abs=ROUNDED)

    def check(self, result):
        assert result.status == self.answer["status"], result.message
        if "cost_minus_revenue" in self.answer:
            assert result.audit.net_cost == self.approx
            expected = self.answer.get("short", 0), self.answer.get("outside_limits", 0)
            assert result.audit.shortfalls == pytest.approx(expected, abs=ROUNDED)

    def __repr__(self):
        return self.scenario.name


@cache
def cases(*files):
    """All cases, or those of some files, named like "papers/classic"."""
    found = []
    for path in sorted(FOLDER.rglob("*.lotwise")):
        file = path.relative_to(FOLDER).with_suffix("").as_posix()
        if not files or file in files:
            answers = json.loads(path.with_suffix(".answers.json").read_text("utf-8"))
            scenarios = json.loads(path.read_text("utf-8"))["scenarios"]
            found += [Case(file, Scenario.from_json(data), answers[data["name"]]) for data in scenarios]
    return tuple(found)
