"""The general model as a file for other solvers."""

import tempfile
from pathlib import Path

from lotwise.milp.general.model import GeneralModel
from lotwise.milp.general.pieces import curves_of
from lotwise.milp.highs import Solver
from lotwise.model import Item, Scenario

_COMMENT_MARKS = {"lp": "\\", "mps": "*"}
MODEL_FORMATS = tuple(_COMMENT_MARKS)


def model_file(scenario: Scenario, kind: str) -> bytes:
    """`kind` is one of MODEL_FORMATS. Raises MemoryError if the model is too large."""
    model = GeneralModel(scenario.plain())
    model.enforce_all_rules()
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, f"model.{kind}")
        Solver(model.program).write(path)
        body = path.read_bytes()
    notes = ["The general model of a Lotwise scenario. It minimises cost minus revenue.", *caveats(scenario)]
    return "".join(f"{_COMMENT_MARKS[kind]} {note}\n" for note in notes).encode() + body


def caveats(scenario: Scenario) -> list[str]:
    """How the file differs from what Lotwise solves."""
    notes = []
    if scenario.fuzzy or scenario.goals:
        notes.append("Tolerances and goals are left out: they take several solves in turn.")
    if any(_is_curved(item) for item in scenario.items):
        notes.append("Power curves and revenue are drawn as straight pieces, so the file's optimum is a lower bound.")
    return notes


def _is_curved(item: Item) -> bool:
    return bool(item.market and not item.market.segments) or any(curve.power for curve in curves_of(item))
