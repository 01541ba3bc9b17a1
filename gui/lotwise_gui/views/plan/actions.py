"""The Plan menu's commands for orders and pins."""

from functools import partial

from lotwise_gui.document import Document
from lotwise_gui.shell.actions import Action
from lotwise_gui.views.plan.edits import PlanEdits
from lotwise_gui.views.plan.pins import has_pins

_PIN_TIP = "Pin or unpin the selected order (P). The solver keeps a pinned order as it is."
_FREEZE_TIP = "Freeze this item's orders up to the selected period"


def plan_actions(document: Document, edits: PlanEdits) -> list[Action]:
    def period_chosen() -> bool:
        return document.selection.period is not None

    def order_chosen() -> bool:
        return edits.selected_order is not None

    def has_own_plan() -> bool:
        return edits.has_own_plan

    def can_freeze() -> bool:
        return period_chosen() and document.shown is not None

    def can_freeze_all() -> bool:
        return period_chosen() and (result := document.current_result) is not None and result.audit is not None

    order, pin = partial(Action, group="orders"), partial(Action, group="pins")
    return [
        order("add-order", "&Add Order", run=edits.add_at_selection, icon="add", enabled=period_chosen),
        order("delete-order", "&Delete Order", run=edits.delete_selected, icon="delete", enabled=order_chosen),
        order(
            "discard-changes", "&Back to the Best Plan", run=edits.discard_changes, icon="reset", enabled=has_own_plan
        ),
        pin("pin-order", "&Pin or Unpin Order", run=edits.toggle_pin, icon="pin", tip=_PIN_TIP, enabled=order_chosen),
        pin("pin-changes", "Pin &Changes and Optimise the Rest", run=edits.pin_changes, enabled=has_own_plan),
        pin("freeze", "&Freeze up to Here", run=edits.freeze, icon="freeze", tip=_FREEZE_TIP, enabled=can_freeze),
        pin("freeze-all", "Freeze All &Items up to Here", run=edits.freeze_all_items, enabled=can_freeze_all),
        pin("unpin", "&Unpin This Item", run=edits.unpin_item, enabled=lambda: has_pins(document.item)),
        pin("unpin-all", "U&npin All Items", run=edits.unpin_all_items),
    ]
