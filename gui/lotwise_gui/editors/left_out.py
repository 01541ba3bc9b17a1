"""Wording for the part of a paste that had nowhere to go."""

from collections.abc import Iterable

from lotwise.model import Scenario
from lotwise_gui.formatting import counted, joined, number

_USE_IMPORT = "use File > Import from Clipboard."
SEVERAL_ITEMS, MORE_ITEMS = f"For several items, {_USE_IMPORT}", f"To add items, {_USE_IMPORT}"
_MOST_NAMED = 4


def past_the_edge(needed: int, room: int, noun: str) -> str:
    """Says how many rows or columns did not fit. The text is blank if all did."""
    return f"{counted(needed - room, noun)} did not fit." if needed > room else ""


def past_the_horizon(scenario: Scenario, needed: int) -> str:
    text = past_the_edge(needed, scenario.horizon, scenario.period_unit)
    return text and f"{text} Lengthen the horizon to {number(needed)} and paste again."


def listed(names: Iterable[str]) -> str:
    """Joins the first few distinct names, and counts the rest."""
    named = list(dict.fromkeys(names))
    if len(named) > _MOST_NAMED:
        named[_MOST_NAMED - 1 :] = [f"{number(len(named) - _MOST_NAMED + 1)} more"]
    return joined(named)
