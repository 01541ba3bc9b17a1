"""The general model as a file for other solvers."""

from lotwise.milp.file_formats import lp_lines, mps_lines
from lotwise.milp.general.model import GeneralModel
from lotwise.model import Item, Scenario

_FORMATS = {"lp": ("\\", lp_lines), "mps": ("*", mps_lines)}
MODEL_FORMATS = tuple(_FORMATS)


def model_file(scenario: Scenario, kind: str) -> bytes:
    """`kind` is one of MODEL_FORMATS. Raises MemoryError if the model is too large."""
    model = GeneralModel(scenario.plain())
    model.enforce_all_rules()
    comment_mark, lines_of = _FORMATS[kind]
    notes = ["The general model of a Lotwise scenario. It minimises cost minus revenue.", *caveats(scenario)]
    return "\n".join([*(f"{comment_mark} {note}" for note in notes), *lines_of(model.program), ""]).encode()


def caveats(scenario: Scenario) -> list[str]:
    """How the file differs from what Lotwise solves."""
    notes = []
    if scenario.fuzzy or scenario.goals:
        notes.append("Tolerances and goals are left out: they take several solves in turn.")
    if any(_is_curved(item) for item in scenario.items):
        notes.append("Power curves and revenue are drawn as straight pieces, so the file's optimum is a lower bound.")
    return notes


def _is_curved(item: Item) -> bool:
    return bool(item.market and not item.market.segments) or any(curve.power for curve in item.curves)
