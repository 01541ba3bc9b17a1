"""Project files: scenarios, each with its last plan."""

import os
from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from lotwise.files.atomic import write_atomically
from lotwise.files.collector import collector_paused
from lotwise.files.json_text import format_json, parse_json
from lotwise.files.own_orders import OwnOrders, read_own_orders, write_own_orders
from lotwise.files.saved_plan import UnusablePlanError, read_plan, write_plan
from lotwise.files.tables.choices import Remembered
from lotwise.files.text import read_bytes, unicode_encoding
from lotwise.files.versions import FORMAT_VERSION, oldest_version
from lotwise.model import InputError, Scenario, limits
from lotwise.model.errors import quoted
from lotwise.model.kinds import Number, suggestion
from lotwise.model.record import ListOf, Nested
from lotwise.result import Result

EXTENSION = ".lotwise"
_SCENARIOS = ListOf(Nested(Scenario), may_be_empty=False, named=True)
_IMPORTS = ListOf(Nested(Remembered))


@dataclass(frozen=True)
class Project:
    scenarios: tuple[Scenario, ...]
    results: Mapping[str, Result] = field(default_factory=dict, compare=False)
    """The last result of each scenario that has one, by its name."""
    notices: tuple[str, ...] = field(default=(), compare=False, kw_only=True)
    """What the user should know about the file that this was loaded from."""
    own_orders: Mapping[str, OwnOrders] = field(default_factory=dict, compare=False, kw_only=True)
    """The orders that were changed by hand, by scenario name."""
    imports: tuple[Remembered, ...] = field(default=(), compare=False, kw_only=True)

    def __post_init__(self) -> None:
        try:
            object.__setattr__(self, "scenarios", _SCENARIOS.clean(self.scenarios))
        except InputError as error:
            raise error.inside("scenarios") from None


def load(path: str | os.PathLike[str], *, plans: bool = True) -> Project:
    """Opens a project, or raises InputError. Without `plans`, saved plans are left unread, which is quicker."""
    return loads(read_bytes(Path(path), limits.FILE_BYTES), plans=plans)


@collector_paused()
def loads(data: bytes | str, *, plans: bool = True) -> Project:
    text, notices = (data, []) if isinstance(data, str) else _decode(data)
    document = parse_json(text.lstrip("\ufeff").rstrip("\x1a\0"))
    listed = _listed_scenarios(document)
    entries = listed if isinstance(listed, list) else []
    saved = [entry.pop("last_plan", None) if isinstance(entry, dict) else None for entry in entries]
    changed = [entry.pop("own_orders", None) if isinstance(entry, dict) else None for entry in entries]
    scenarios, results, own_orders = Project(listed).scenarios, {}, {}
    for scenario, inputs, plan in zip(scenarios, listed, saved, strict=True):
        if plans and plan is not None:
            try:
                result = results[scenario.name] = read_plan(plan, scenario, inputs)
                if result.message:
                    notices.append(f"The saved plan of {quoted(scenario.name)} is not proven. {result.message}")
            except UnusablePlanError as error:
                notices.append(f"The saved plan of {quoted(scenario.name)} was set aside: {error}")
    for scenario, orders in zip(scenarios, changed, strict=True):
        try:
            own_orders[scenario.name] = read_own_orders(orders, scenario) if orders else {}
        except InputError as error:
            notices.append(f"The orders changed by hand in {quoted(scenario.name)} were set aside: {error.problem}")
    try:
        imports = _IMPORTS.clean(document.get("imports") or ())
    except InputError as error:
        imports = ()
        notices.append(f"The answers to earlier imports were set aside: {error.inside('imports')}")
    return Project(scenarios, results, notices=tuple(notices), own_orders=own_orders, imports=imports)


def save(project: Project, path: str | os.PathLike[str]) -> None:
    """Saves a project. If that fails, with OSError or InputError, the old file is untouched."""
    write_atomically(Path(path), dumps(project).encode())


def dumps(project: Project) -> str:
    """The text of a project file. Plans are left out if it would otherwise be too large to open."""
    inputs = [scenario.to_json() for scenario in project.scenarios]
    with_plans = []
    for scenario, data in zip(project.scenarios, inputs, strict=True):
        result = project.results.get(scenario.name)
        plan = result and write_plan(result, scenario, data)
        if orders := project.own_orders.get(scenario.name):
            data["own_orders"] = write_own_orders(orders)
        with_plans.append({**data, "last_plan": plan} if plan else data)
    imports = {"imports": _IMPORTS.write(project.imports)} if project.imports else {}
    version = 2 if imports else max(map(oldest_version, project.scenarios))
    for scenarios in (with_plans, inputs):
        text = format_json({"version": version, "scenarios": scenarios, **imports}, levels=4) + "\n"
        if len(text.encode()) <= limits.FILE_BYTES:
            return text
    raise InputError(
        f"The project is past the limit of {limits.FILE_BYTES // 2**20} MB. Save fewer scenarios in one file."
    )


def _decode(data: bytes) -> tuple[str, list[str]]:
    encoding = unicode_encoding(data)
    try:
        return data.decode(encoding), []
    except UnicodeDecodeError:
        text = data.decode(encoding, "replace")
        beyond_ascii = len(text) - len(text.encode("ascii", "ignore"))
        if encoding != "utf-8" or beyond_ascii > 2 * text.count("\ufffd"):  # Mostly sound, so only damaged.
            return text, ["The file has broken characters. Check the names."]
        notice = "The file is not UTF-8, so it was read as Western European text (Windows-1252). Check the names."
        return data.decode("cp1252", "replace"), [notice]


def _listed_scenarios(document: Any) -> Any:
    fields = ("version", "scenarios", "imports")
    if not isinstance(document, dict):
        raise InputError('A project is an object in braces, with "version" and "scenarios".')
    try:
        version = Number(least=1, whole=True).clean(document.get("version", 1))
    except InputError as error:
        raise error.inside("version") from None
    if version > FORMAT_VERSION:
        raise InputError(
            f"This project was saved by a newer version of Lotwise (file version {version}; "
            f"this one reads up to {FORMAT_VERSION}). Update Lotwise to open it."
        )
    for key in document:
        if key not in fields:
            raise InputError(f"there is no such field. {suggestion(key, fields)}", key)
    if "scenarios" not in document:
        raise InputError("is missing.", "scenarios")
    return document["scenarios"]
