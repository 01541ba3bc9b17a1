"""Running PyInstaller, with the files that the spec expects."""

import sys
from collections.abc import Callable
from importlib import resources
from pathlib import Path

from lotwise_build.environment import BUILD, DIST, PACKAGING, emptied, run
from lotwise_build.icons import write_icons

ASSETS = BUILD / "assets"


def run_python(*arguments: object) -> None:
    run(sys.executable, *arguments)


def freeze(system: str, python: Callable[..., None] = run_python) -> Path:
    """The folder that holds the bundle. `python` runs the interpreter that is to be bundled."""
    write_icons(emptied(ASSETS))
    # Qt's wheels lack the licence texts that must travel with them.
    for name in ("LGPL-3.0", "GPL-3.0"):
        (ASSETS / f"{name}.txt").write_bytes((resources.files("spdx") / "data" / f"{name}.txt").read_bytes())
    DIST.mkdir(exist_ok=True)
    work = emptied(BUILD / system)
    flags = ("--noconfirm", "--log-level", "WARN", "--workpath", work / "work", "--distpath", work)
    python("-m", "PyInstaller", *flags, PACKAGING / "lotwise.spec")
    return work
