"""No field of the model needs a text editor. The list of fields comes from the model itself."""

from dataclasses import replace
from datetime import date

import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QWidget

from lotwise.files.project import Project
from lotwise.model import Fuzzy, Goal, Scenario
from lotwise.model.kinds import ByPeriod, Number, Text
from lotwise.model.paths import value_at
from lotwise.model.record import ListOf, MapOf, Nested, declared_fields
from lotwise.week.count import on_hand
from lotwise_gui.dialogs.horizon import edit_horizon
from lotwise_gui.editors.fields import field_at
from lotwise_gui.editors.value_box import ValueBox
from tests.support.build import item, scenario
from tests.support.window import click

TIERS = [{"from": 0, "unit": 9}, {"from": 50, "unit": 8}]
SUPPLIER = {"cost": {"all_units": TIERS}, "pack_size": 6, "pinned": [6, None, None], "uses": {"Line": {"unit": 1}}}
EVERYTHING = scenario(
    item(
        [5, 5, 5],
        SUPPLIER,
        holding_cost={"fixed": 1, "incremental": TIERS},
        holding_by_age=[1],
        decay_by_age=[0.1],
        backlog_cost={"power": {"scale": 2, "exponent": 0.5}},
        backlog_by_delay=[{"points": [[0, 0], [10, 20]]}],
        lost_sale_cost=9,
        opening_stock=[{"quantity": 9, "shelf_life": 2}, {"quantity": 3, "arrives": 3}],
        waiting=[1],
        back_room={},
        insertion={},
    ),
    item(name="Priced", market={"max_demand": 90, "slope": 2}),
    item(name="Segmented", market={"segments": [{"price": 5, "quantity": 9}]}),
    resources=[{"name": "Line"}],
)


def innermost(kind):
    return innermost(kind.entry) if isinstance(kind, ListOf | MapOf) else kind


def all_fields(record_type=Scenario):
    for name, declared in declared_fields(record_type).items():
        yield f"{record_type.__name__}.{name}"
        if isinstance(kind := innermost(declared.kind), Nested):
            yield from all_fields(kind.record_type)


def fields_along(path):
    kind = Nested(Scenario)
    for key in path:
        if isinstance(kind, Nested):
            yield f"{kind.record_type.__name__}.{key}"
            kind = declared_fields(kind.record_type)[key].kind
        else:
            kind = kind.entry


def unfolded_editors(window, case=EVERYTHING):
    """Every editor of the scenario and its items by its whole path, with all sections unfolded by a click."""
    window.solver.set_as_i_edit(False)
    window.document.open(Project(scenarios=(case,)))
    for path, editor in window.desk.show_panel("Scenario").editors.items():
        yield path, editor
    form = window.desk.show_panel("Item")
    for position in range(len(EVERYTHING.items)):
        window.document.go_to(item=position)
        for header in form.headers:
            if not header.is_open:
                click(header.button)
        for path in form.editors:
            yield ("items", position, *path), form.editors[path]


def test_every_field_has_an_editor(window):
    dated = replace(EVERYTHING, period_unit="week", start=date(2026, 12, 21))
    paths = [path for case in (EVERYTHING, dated) for path, _ in unfolded_editors(window, case)]
    covered = {field for path in paths for field in fields_along(path)}
    dialog = edit_horizon(window.document, window)
    covered |= {widget.objectName() for widget in dialog.findChildren(QWidget)}
    dialog.reject()
    for panel, field, value in (("Tolerances", "fuzzy", Fuzzy()), ("Goals", "goals", (Goal(measure="mismatch"),))):
        window.document.open(Project(scenarios=(scenario(item([5, 5]), **{field: value}),)))
        covered |= {widget.objectName() for widget in window.desk.show_panel(panel).findChildren(QWidget)}
    assert set(all_fields()) - covered == set()


def test_every_box_is_explained_and_writes_its_own_field(window):
    document, tried = window.document, 0
    for path, box in unfolded_editors(window):
        if not isinstance(box, ValueBox) or not box.isEnabled():
            continue
        field, before = field_at(document.scenario, path), document.state
        assert field.tip and isinstance(field.kind, ByPeriod | Number | Text), path
        typed = {"exponent": 0.7, "arrives": 2, "unit": 8.5}.get(path[-1], 7)
        box.selectAll()
        QTest.keyClicks(box, str(typed))
        QTest.keyClick(box, Qt.Key.Key_Return)
        expected = str(typed) if isinstance(field.kind, Text) else pytest.approx(typed / 100 if field.share else typed)
        written = on_hand(document.item) if path[-1] == "opening_stock" else value_at(document.scenario, path)
        assert written == expected, path
        document.undo_stack.undo()
        assert document.state is before
        tried += 1
    assert tried > 60
