"""The rows of a cost curve, which follow its shape."""

from collections.abc import Iterator

from lotwise.model import Curve, Path
from lotwise_gui.editors.changes import add_entry
from lotwise_gui.editors.curve_shapes import shape_of
from lotwise_gui.editors.rows import (
    ActionLink,
    CurvePlot,
    CurveTitle,
    FormRow,
    HoldingPercent,
    TableHead,
    TableLine,
    Value,
)


def curve_rows(path: Path, curve: Curve, *, removable: bool = False) -> Iterator[FormRow]:
    shape, removes, of_supplier = shape_of(curve), path if removable else None, path[-1] == "cost"
    if of_supplier:
        yield Value((*path, "fixed"))
    yield Value((*path, "unit"), curve=path, removes=removes) if shape == "unit" else CurveTitle(path, removes)
    if path[-1] == "holding_cost" and shape == "unit":
        yield HoldingPercent((*path, "unit"))
    if not of_supplier and curve.fixed is not None:
        yield Value((*path, "fixed"), "   plus, fixed")
    if shape == "power":
        yield Value((*path, "power", "scale"), "Scale")
        yield Value((*path, "power", "exponent"))
    elif shape != "unit":
        entries, points = getattr(curve, shape), shape == "points"
        yield TableHead((*path, shape), ("Quantity", "Total cost") if points else ("From quantity", "Per unit"))
        for position in range(points, len(entries)):  # The first point is always (0, 0).
            keys = (0, 1) if points else ("start", "unit")
            yield TableLine((*path, shape, position), keys, removable=position > 0 and len(entries) > 1 + points)
        yield ActionLink((*path, shape), "Add a point" if points else "Add a tier", add_entry)
    if shape != "unit":
        yield CurvePlot(path)
