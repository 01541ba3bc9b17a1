"""Any input of a scenario, found by its path: its kind, its wording, and its value as text."""

from dataclasses import dataclass

from lotwise.files.tables.numbers import DecimalMark
from lotwise.model import Curve, InputError, Limits, Path, Scenario
from lotwise.model.kinds import NUMBER, ByPeriod, Kind, Number, Text
from lotwise.model.paths import value_at
from lotwise.model.record import ListOf, MapOf, Nested, declared_fields
from lotwise.model.series import entries
from lotwise_gui.editors.wording import CURVE_PARTS, FILE_WORDS, INFINITY, NO_LIMIT, WORDING, Wording
from lotwise_gui.formatting import compact, editable, number, parse_number, parse_percent, sentence

LONGEST_RANGE = 10  # Characters that fit a box.
_NEVER_BLANK = ("demand", "lost_sale_cost")  # Blank would switch these off.


@dataclass(frozen=True)
class Field:
    path: Path
    kind: Kind
    optional: bool
    title: str
    tip: str
    blank: str
    share: bool
    owner: str
    """This names the supplier or resource that the field belongs to, where that is not obvious."""

    @property
    def by_period(self) -> bool:
        return isinstance(self.kind, ByPeriod)

    @property
    def gaps(self) -> bool:
        return isinstance(self.kind, ByPeriod) and self.kind.gaps

    @property
    def is_holding(self) -> bool:
        """Says whether the field is a cost of holding a unit, which may be typed as a percentage of the price."""
        within = self.path[3:] if self.path[2:3] == ("back_room",) else self.path[2:]
        return within[:1] in (("holding_cost",), ("holding_by_age",)) and within[-1] == "unit"

    @property
    def undo_label(self) -> str:
        return f"Change {self.title[:1].lower()}{self.title[1:].split(' (')[0]}"

    def text(self, value: float | str | None) -> str:
        """Writes a value with all its digits, for an editor."""
        return value if isinstance(value, str) else editable(value * 100 if value and self.share else value)

    def brief(self, value: float | str | None) -> str:
        """Writes a value for a narrow box, rounding a holding cost that has too many digits to fit."""
        if self.is_holding and isinstance(value, float) and value < 100 and len(editable(value)) > LONGEST_RANGE:
            value = float(f"{value:.5g}")
        return self.text(value)

    def shown(self, value: float | str | None) -> str:
        if value is None or isinstance(value, str):
            return value or ""
        return number(value * 100 if self.share else value, 4 if value < 100 else 2)

    def summary(self, series: Limits) -> str:
        stated = entries(series)
        if not stated or (isinstance(series, tuple) and len(stated) < len(series)):
            return "By period"
        low, high = self.shown(min(stated)), self.shown(max(stated))
        if low != high and len(low + high) > LONGEST_RANGE:
            low, high = compact(min(stated)), compact(max(stated))
        return low if low == high else f"{low}–{high}"

    def parse(self, text: str, *, one_period: bool = False, mark: DecimalMark | None = None) -> float | str | None:
        """Reads typed text, or raises InputError. A blank gives None where the field allows that, and else 0."""
        if isinstance(self.kind, Text):
            return self.kind.clean(text.strip())
        if text.strip() == INFINITY and self.blank == NO_LIMIT:
            text = ""
        value = (parse_percent if self.share else parse_number)(text, mark)
        if value is None:
            if self.gaps or (self.optional and not one_period and self.path[-1] not in _NEVER_BLANK):
                return None
            value = 0
        elif self.share:
            value /= 100
            if not 0 <= value <= 1:
                raise InputError("must be between 0 and 100%.")
        rule = self.kind.number if isinstance(self.kind, ByPeriod) else self.kind
        return rule.clean(value) if isinstance(rule, Number) else value


def field_at(scenario: Scenario, path: Path) -> Field:
    kind: Kind = Nested(Scenario)
    names: list[str] = []
    optional, curve_depth, owner, position, start = False, None, "", 0, ""
    for depth, key in enumerate(path):
        if isinstance(kind, Nested):
            declared = declared_fields(kind.record_type)["start" if key == "from" else str(key)]
            curve_depth = len(names) if kind.record_type is Curve else curve_depth
            kind, optional = declared.kind, not declared.required
            names += [] if depth == 0 and key == "items" else [str(key)]
        elif isinstance(kind, ListOf | MapOf):
            kind, optional, within = kind.entry, False, path[depth - 1]
            if within == "uses":
                owner = f"{key}, {owner}" if owner else str(key)
            elif within == "resources" or (within == "suppliers" and len(value_at(scenario, path[:depth])) > 1):
                owner = value_at(scenario, path[: depth + 1]).name
            elif within in ("incremental", "all_units"):
                start = number(value_at(scenario, path[: depth + 1]).start)
            elif isinstance(key, int) and curve_depth is None:
                position = key
    if path[-1:] == ("opening_stock",):  # It is typed as the total on hand.
        kind = NUMBER
    wording, curve = _wording(names, curve_depth)
    unit = scenario.period_unit
    curve = curve.format(position, position + 1, period=unit).removesuffix(" per unit")
    title, tip = (
        text.format(position, position + 1, period=unit, curve=curve, start=start)
        for text in (wording.title, wording.tip)
    )
    return Field(path, kind, optional, title, tip, wording.blank, wording.share, owner)


def _wording(names: list[str], curve_depth: int | None) -> tuple[Wording, str]:
    """Returns a field's wording, and the title of the curve that it is part of, if any."""
    if (found := WORDING.get(".".join(names))) or curve_depth is None:
        return found or Wording(sentence((names or ["item"])[-1].replace("_", " ")), ""), ""
    curve = WORDING[".".join(names[:curve_depth])]
    return CURVE_PARTS.get(".".join(names[curve_depth:]), curve), curve.title


def reason(error: InputError, scenario: Scenario | None = None, at: Path | None = None) -> str:
    """Says why an edit was refused. It names the field at fault, unless that is the one at the path `at`."""
    problem = error.problem
    for word, plain in FILE_WORDS.items():
        problem = problem.replace(word, plain)
    if scenario and error.path and error.path[-1] not in (at or ("",))[-1:]:
        try:
            field = field_at(scenario, error.path)
        except (KeyError, IndexError, AttributeError):  # The path leads into something that the edit would have added.
            return sentence(problem)
        return f"{field.title}: {problem}"
    return sentence(problem)
