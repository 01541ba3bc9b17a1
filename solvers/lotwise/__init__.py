"""Lotwise: when to order, how much, and from whom.

The names in `__all__` are the public API. They load on first use, so that the window and its workers start quickly.
"""

import importlib
from typing import TYPE_CHECKING, Any

from lotwise.version import __version__

if TYPE_CHECKING:
    from lotwise.files.project import Project, load, save
    from lotwise.files.result_json import result_to_json
    from lotwise.model import InputError, Scenario
    from lotwise.result import Observer, Options, Result, Status
    from lotwise.rolling import roll
    from lotwise.solving import list_methods, solve

__all__ = [
    "InputError", "Observer", "Options", "Project", "Result", "Scenario", "Status", "__version__", "list_methods",
    "load", "result_to_json", "roll", "save", "solve",
]  # fmt: skip

_MODULES = ("model", "result", "files.project", "files.result_json", "solving", "rolling")


def __getattr__(name: str) -> Any:
    if name in __all__:
        for module in _MODULES:
            if found := getattr(importlib.import_module(f"lotwise.{module}"), name, None):
                return found
    raise AttributeError(f"module 'lotwise' has no attribute {name!r}")


def __dir__() -> list[str]:
    return list(__all__)
