"""Where things are, and the locked environment in which a build runs. Needs only the standard library."""

import os
import runpy
import shutil
import subprocess
import sys
from collections.abc import Mapping, Sequence
from pathlib import Path

PACKAGING = Path(__file__).resolve().parents[1]
ROOT = PACKAGING.parent
BUILD, DIST = ROOT / "build", ROOT / "dist"
LOCK = PACKAGING / "requirements.lock"
VERSION: str = runpy.run_path(str(ROOT / "solvers" / "lotwise" / "version.py"))["__version__"]

_VENV = BUILD / "venv"
_HOSTS = {"windows": ("win32", "linux"), "macos": ("darwin",), "linux": ("linux",)}


class BuildError(Exception):
    pass


def run(*command: object, seconds: float = 1800, env: Mapping[str, str] | None = None, show: bool = True) -> None:
    """A command that holds a secret is not shown, not even when it fails."""
    words = list(map(str, command))
    print("+", *(words if show else words[:2]), flush=True)
    try:
        status = subprocess.run(words, timeout=seconds, env=env).returncode
    except subprocess.TimeoutExpired:
        raise BuildError(f"{words[0]} was still running after {seconds:g} seconds.") from None
    except FileNotFoundError:
        raise BuildError(f"{words[0]} is not installed.") from None
    if status:
        raise BuildError(f"{words[0]} exited with {status}.")


def emptied(folder: Path) -> Path:
    if folder.exists():
        shutil.rmtree(folder)
    folder.mkdir(parents=True)
    return folder


def check_host(system: str) -> None:
    if sys.platform not in _HOSTS[system]:
        raise BuildError(f"the {system} build cannot run on {sys.platform}.")


def is_active() -> bool:
    return Path(sys.prefix).resolve() == _VENV.resolve()


def run_inside(system: str, arguments: Sequence[str]) -> int:
    python = _VENV / ("Scripts/python.exe" if sys.platform == "win32" else "bin/python")
    screen: list[str] = []
    if sys.platform == "linux":
        install_debian_packages("qt", "linux", *(["wine"] if system == "windows" else []))
        screen = [] if os.environ.get("DISPLAY") else ["xvfb-run", "-a", "-s", "-screen 0 1400x900x24"]
    if not python.exists():
        run(sys.executable, "-m", "venv", _VENV)
    run(python, "-m", "pip", "install", "--quiet", "--require-hashes", "--no-deps", "-r", LOCK)
    run(python, "-m", "pip", "install", "--quiet", "--no-deps", "--no-build-isolation", "--force-reinstall", ROOT)
    return subprocess.run([*screen, str(python), *arguments]).returncode


def install_debian_packages(*lists: str) -> None:
    run("bash", PACKAGING / "linux" / "install-packages.sh", *lists)
