"""The words of the Inputs sheet. A title such as `Cost: all units 2: from` follows from the model's declarations."""

import re
from collections.abc import Mapping
from functools import lru_cache

from lotwise.model import InputError, Item, Path, Scenario, Supplier
from lotwise.model.errors import quoted
from lotwise.model.kinds import Kind, suggestion
from lotwise.model.record import ListOf, MapOf, Nested, Record, declared_fields

SHEET = "Inputs"
HEADINGS = ("Item", "Supplier", "Input", "Value")
"""The first headings of the sheet. A column for each period follows them."""

BY_PERIOD = "by period"
STEADY_DEMAND = "one for all periods, see Demand"
LABELS = "Period labels"
"""The title of the row that keeps a scenario's labels where dates head the periods."""
YES, NO = "yes", "no"

ELSEWHERE: Mapping[type[Record], tuple[str, ...]] = {
    Scenario: ("periods", "period_unit", "start", "items"),
    Item: ("name", "suppliers"),
    Supplier: ("name",),
}
"""The fields that stand on Demand and Items, and therefore never on Inputs."""

_SPOKEN = {
    "fixed": "fixed charge", "unit": "per unit", "min_order": "minimum order",
    "max_stock": "maximum stock", "fuzzy": "tolerances",
}  # fmt: skip
_MEMBERS = {"points": ("quantity", "cost")}
"""The names of the members of pairs, for fields that are lists of pairs."""

_TOKEN = re.compile(r'"(?:[^"]|"")*"|[0-9]+\b|[^\W\d]\w*(?: +[^\W\d]\w*)*|[^\s:]')


def period_headings(periods: int | tuple[str, ...]) -> list[str | int]:
    """The periods' labels, with its number for each that has none, so that the headings show how many there are."""
    labels = periods if isinstance(periods, tuple) else ("",) * periods
    return [label if label.strip() else number for number, label in enumerate(labels, start=1)]


def kinds_by_key(record_type: type[Record]) -> dict[str, Kind]:
    return {record_type.spellings.get(name, name): kind for name, (kind, _) in declared_fields(record_type).items()}


def first_number(path: Path) -> int:
    return 0 if str(path[-1]).endswith("by_age") else 1


def numbers_mean_periods(path: Path) -> bool:
    """Whether a list's entries would change their meaning by moving up."""
    return str(path[-1]).endswith(("by_age", "by_delay", "waiting"))


def longer_title(title: str, kind: Kind, path: Path, key: str | int) -> str:
    """The title of a part of the value at `path`. In a list, `key` is the entry's name or number."""
    if isinstance(kind, Nested):
        words = _spoken(str(key))
        return f"{title}: {words}" if title else words.capitalize()
    if isinstance(key, str):
        return f"{title} {in_quotes(key)}"
    members = _members(path)
    return f"{title}: {members[key - 1]}" if members else f"{title} {key}"


def in_quotes(name: str) -> str:
    return '"' + name.replace('"', '""') + '"'


@lru_cache(maxsize=10_000)
def input_titled(title: str, owner: type) -> tuple[Path, Kind]:
    """Where a value belongs, from its owner down, and its kind. Raises InputError."""
    kind: Kind = Nested(owner)
    path: Path = ()
    for token in _TOKEN.findall(title):
        key, kind = _step(kind, path, token, () if path else ELSEWHERE[owner])
        path = (*path, key)
    if not path:
        raise InputError("the column Input is blank.")
    return path, kind


def names_input(title: str, owner: type) -> bool:
    try:
        return bool(input_titled(title, owner))
    except InputError:
        return False


def _step(kind: Kind, path: Path, token: str, hidden: tuple[str, ...]) -> tuple[str | int, Kind]:
    words = " ".join(token.casefold().replace("_", " ").split())
    if isinstance(kind, Nested):
        fields = {key: each for key, each in kinds_by_key(kind.record_type).items() if key not in hidden}
        for key, each in fields.items():
            if words in (_spoken(key), key.replace("_", " ")):
                return key, each
        whose = f" of {'this' if path else 'the'} {kind.record_type.noun}" if kind.record_type.noun else ""
        hint = suggestion(words, map(_spoken, fields))
        raise InputError(f"{quoted(token)} is no input{whose}. {hint}")
    if isinstance(kind, MapOf) or (isinstance(kind, ListOf) and kind.named):
        if len(token) < 2 or not token.startswith('"'):
            raise InputError(f"expected a name in quotation marks, but found {quoted(token)}.")
        return token[1:-1].replace('""', '"'), kind.entry
    if not isinstance(kind, ListOf):
        raise InputError(f"the title goes on with {quoted(token)} where it should end.")
    if words in (members := _members(path)):
        return members.index(words) + 1, kind.entry
    if members or not (token.isdecimal() and len(token) < 10):
        raise InputError(f"expected {' or '.join(map(quoted, members)) or 'a number'}, but found {quoted(token)}.")
    return int(token), kind.entry


def _members(path: Path) -> tuple[str, ...]:
    return _MEMBERS.get(str(path[-2]), ()) if len(path) > 1 and isinstance(path[-1], int) else ()


def _spoken(field: str) -> str:
    return _SPOKEN.get(field, field.replace("_", " "))
