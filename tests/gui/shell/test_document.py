import numpy as np
import pytest

from lotwise.files.project import Project
from lotwise.model import InputError
from lotwise.model.paths import replace_at
from lotwise.solving import solve
from lotwise_gui.document import Document, Selection
from tests.support.build import item, scenario

SUPPLIER = {"cost": {"fixed": 50}}


@pytest.fixture
def document():
    document = Document()
    milk, cream = (item([10, 20, 30], SUPPLIER, name, holding_cost=1) for name in ("Milk", "Cream"))
    document.open(Project(scenarios=(scenario(milk, cream), scenario(cream, milk, name="Peak"))))
    document.set_result(solve(document.scenario))
    return document


def test_modified_follows_undo_and_saving(document, tmp_path):
    document.edit_item(("demand",), 5, "Change demand")
    assert document.modified
    document.undo_stack.undo()
    assert not document.modified
    document.undo_stack.redo()
    document.mark_saved(tmp_path / "Dairy.lotwise", document.state)
    assert (document.modified, document.title) == (False, "Dairy")
    document.undo_stack.undo()
    assert document.modified


def test_an_edit_that_is_refused_or_changes_nothing_leaves_no_undo_step(document):
    for path, value in ((("items", 0, "demand"), -1), (("items", 0, "name"), "Cream"), (("name",), "Peak")):
        with pytest.raises(InputError):
            document.edit(path, value, "Change")
    document.edit_item(("demand",), [10, 20, 30], "Change demand")
    assert document.undo_stack.count() == 0


def test_undo_returns_to_the_edited_item(document):
    document.go_to(item=1)
    document.edit_item(("demand",), 5, "Change demand")
    document.go_to(scenario=1)
    assert (document.item.name, document.item_position) == ("Cream", 0)
    document.undo_stack.undo()
    assert (document.scenario.name, document.item.name) == ("Base", "Cream")


def test_only_the_edited_item_goes_stale_and_a_stale_result_is_not_saved(document):
    assert list(document.project().results) == ["Base"]
    document.edit_item(("demand",), 5, "Change demand")
    assert document.stale and document.shown.stale and not document.project().results
    document.go_to(item=1)
    assert not document.shown.stale


def test_own_orders_are_audited_follow_a_rename_and_can_be_undone(document):
    document.set_own_orders(np.array([[10, 0, 30]]), "Change orders")
    assert document.shown.own and document.shown.violations
    document.set_own_orders(np.array([[10, 20, 30]]), "Change orders")
    document.edit_item(("name",), "Whole milk", "Rename")
    assert document.shown.net_cost == 150 and document.best.net_cost == 120
    document.undo_stack.setIndex(0)
    assert document.shown is document.best


def test_own_orders_are_dropped_when_a_supplier_is_added(document):
    document.set_own_orders(np.array([[60, 0, 0]]), "Change orders")
    document.edit_item(("suppliers",), (*document.item.suppliers, {"name": "Farm"}), "Add supplier")
    assert not document.own_orders and document.shown is None


def test_own_orders_that_overload_a_shared_resource_are_flagged():
    uses = {"uses": {"Line": {"unit": 1}}}
    shared = scenario(item([5, 5], uses), item([5, 5], uses, "Cream"), resources=[{"name": "Line", "capacity": 10}])
    document = Document()
    document.open(Project(scenarios=(shared,)))
    document.set_own_orders(np.array([[5, 5]]), "Change orders")
    document.go_to(item=1)
    document.set_own_orders(np.array([[10, 0]]), "Change orders")
    assert [(violation.item, violation.period) for violation in document.shown.violations] == [(None, 0)]


def test_a_preview_is_shown_but_is_no_edit(document):
    document.preview(np.array([[60, 0, 0]]))
    assert document.shown.net_cost == 130 and not document.modified
    document.end_preview()
    assert document.shown is document.best


def test_the_selection_does_not_outlive_its_item(document):
    document.select(Selection(2, 2))
    document.go_to(item=1)
    assert document.selection == Selection()


@pytest.mark.parametrize(
    ("path", "value"),
    [
        (("demand",), [1, 2]),
        (("opening_stock",), [{"quantity": 1, "arrives": 9}]),
        (("suppliers", 0, "uses"), {"Oven": {}}),
        (("holding_cost",), -1),
    ],
)
def test_the_quick_check_of_one_item_refuses_what_the_whole_check_does(document, path, value):
    with pytest.raises(InputError) as whole:
        replace_at(document.scenario, ("items", 1, *path), value)
    with pytest.raises(InputError) as quick:
        document.edit(("items", 1, *path), value, "Change")
    assert (quick.value.cell, quick.value.problem) == (whole.value.cell, whole.value.problem)
