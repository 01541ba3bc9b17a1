"""The Plan menu's commands for orders and pins."""

from lotwise_gui.document import Document
from lotwise_gui.shell.actions import Action
from lotwise_gui.views.plan.edits import PlanEdits
from lotwise_gui.views.plan.pins import has_pins


def plan_actions(document: Document, edits: PlanEdits) -> list[Action]:
    def period_chosen() -> bool:
        return document.selection.period is not None

    def order_chosen() -> bool:
        return edits.selected_order is not None

    def whole_plan_known() -> bool:
        return document.result is not None and document.result.audit is not None and not document.stale

    return [
        Action("add-order", "&Add Order", "orders", edits.add_at_selection, icon="add", enabled=period_chosen),
        Action("delete-order", "&Delete Order", "orders", edits.delete_selected, icon="delete", enabled=order_chosen),
        Action(
            "discard-changes",
            "&Back to the Best Plan",
            "orders",
            edits.discard_changes,
            icon="reset",
            enabled=lambda: edits.has_own_plan,
        ),
        Action(
            "pin-order",
            "&Pin or Unpin Order",
            "pins",
            edits.toggle_pin,
            icon="pin",
            tip="Pin or unpin the selected order (P). The solver keeps a pinned order as it is.",
            enabled=order_chosen,
        ),
        Action(
            "pin-changes",
            "Pin &Changes and Optimise the Rest",
            "pins",
            edits.pin_changes,
            enabled=lambda: edits.has_own_plan,
        ),
        Action(
            "freeze",
            "&Freeze up to Here",
            "pins",
            edits.freeze,
            icon="freeze",
            tip="Freeze this item's orders up to the selected period",
            enabled=lambda: period_chosen() and document.shown is not None,
        ),
        Action(
            "freeze-all",
            "Freeze All &Items up to Here",
            "pins",
            edits.freeze_all_items,
            enabled=lambda: period_chosen() and whole_plan_known(),
        ),
        Action("unpin", "&Unpin This Item", "pins", edits.unpin_item, enabled=lambda: has_pins(document.item)),
        Action("unpin-all", "U&npin All Items", "pins", edits.unpin_all_items),
    ]
