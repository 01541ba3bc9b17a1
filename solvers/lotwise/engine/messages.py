"""What passes between the engine and a worker process."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

from lotwise.model import wording
from lotwise.plan import Plan
from lotwise.search import Outcome, Search


@dataclass(frozen=True)
class Job:
    """`work` must be picklable: a module's function, a method, or a `functools.partial` of one."""

    work: Callable[[Search], Any]
    gap: float
    deadline: float
    start: Plan | None = None
    bound: float | None = None
    notation: wording.Notation = field(default_factory=wording.notation)
    """The sender's, so that the worker writes numbers in the same way."""


class StopRequest:
    pass


@dataclass(frozen=True)
class Reported:
    outcome: Outcome


@dataclass(frozen=True)
class Finished:
    value: Any


@dataclass(frozen=True)
class Failed:
    note: str
    """What the planner is told."""
    cause: str | None = None
    """For the log: a traceback, or how a worker ended and what it last wrote."""


Message = Reported | Finished | Failed

OUT_OF_MEMORY = Failed("There is not enough memory to search for a proof.")
