"""Arguments that several commands share."""

import argparse
import math
from pathlib import Path
from typing import TYPE_CHECKING, TypeAlias

from lotwise.cli.streams import say
from lotwise.files.project import Project, load
from lotwise.model import InputError, Scenario
from lotwise.model.errors import quoted
from lotwise.model.kinds import suggestion

if TYPE_CHECKING:
    Commands: TypeAlias = argparse._SubParsersAction[argparse.ArgumentParser]
else:
    Commands = argparse._SubParsersAction


def add_project_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", type=Path, metavar="FILE", help="a .lotwise project")
    parser.add_argument("--scenario", metavar="NAME", help="only this scenario")


def open_project(path: Path, *, plans: bool = False) -> Project:
    project = load(path, plans=plans)
    for notice in project.notices:
        say(notice)
    return project


def chosen_scenarios(project: Project, name: str | None) -> tuple[Scenario, ...]:
    if name is None:
        return project.scenarios
    by_name = {scenario.name: scenario for scenario in project.scenarios}
    if name not in by_name:
        raise InputError(f"There is no scenario named {quoted(name)}. {suggestion(name, by_name)}")
    return (by_name[name],)


def non_negative(text: str) -> float:
    try:
        number = float(text)
    except ValueError:
        number = math.nan
    if not 0 <= number < math.inf:
        raise argparse.ArgumentTypeError(f"{quoted(text)} is not a number of 0 or more")
    return number
