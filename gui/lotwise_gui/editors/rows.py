"""What a form is made of, as plain values. A row that is described the same way keeps its widget.

Paths start at the form's own record: the item or the scenario.
"""

from collections.abc import Callable
from dataclasses import dataclass

from lotwise.model import Path
from lotwise_gui.document import Document
from lotwise_gui.editors.wording import HOLDING_RATE


@dataclass(frozen=True)
class FormRow:
    path: Path


@dataclass(frozen=True)
class Value(FormRow):
    """A box edits a number, a series or a name."""

    title: str = ""
    """If given, this replaces the field's own title."""
    curve: Path | None = None
    """Adds the menu that changes this curve's shape."""
    removes: Path | None = None
    """Adds the button that deletes this entry of a list."""


@dataclass(frozen=True)
class HoldingPercent(FormRow):
    """A second box shows a holding cost as a percentage of the price."""

    title: str = HOLDING_RATE.title


@dataclass(frozen=True)
class Notes(FormRow):
    pass


@dataclass(frozen=True)
class Pick(FormRow):
    """A drop-down list offers the field's choices."""


@dataclass(frozen=True)
class MarketKind(FormRow):
    pass


@dataclass(frozen=True)
class Toggle(FormRow):
    title: str = ""
    start: object = True
    """The field takes this value when it is switched on."""


@dataclass(frozen=True)
class CurveTitle(FormRow):
    """This title stands above a curve that needs more than one box."""

    removes: Path | None = None


@dataclass(frozen=True)
class TableHead(FormRow):
    titles: tuple[str, ...]
    keys: tuple[str, ...] = ()
    """These are the keys of the lines below, if some of their boxes are wider than others."""


@dataclass(frozen=True)
class TableLine(FormRow):
    """Shows an entry of a list, with a box for each of `keys`."""

    keys: tuple[str | int, ...]
    removable: bool = True
    removal: str = "Delete this row"


@dataclass(frozen=True)
class OrderState(FormRow):
    """Shows who an order on its way is from and whether it is overdue, with the button that receives it."""


@dataclass(frozen=True)
class CurvePlot(FormRow):
    pass


@dataclass(frozen=True)
class MarketPlot(FormRow):
    pass


@dataclass(frozen=True)
class Caption(FormRow):
    text: str
    style: str = "caption"


@dataclass(frozen=True)
class ActionLink(FormRow):
    text: str
    run: Callable[[Document, Path], object]
    icon: str = "add"
    is_editor: bool = True
    """The cursor comes here when its path is revealed."""


@dataclass(frozen=True)
class Section:
    key: str
    title: str
    """A section with a blank title has no header, and is always open."""
    rows: tuple[FormRow, ...]
    in_use: bool = True
    """A section is open while it is in use, until the planner folds or unfolds it."""
    entry: Path | None = None
    """This is the path of the section's supplier or resource, which can be duplicated and deleted."""
    minor: bool = False
    """A minor section is part of the section before it."""
