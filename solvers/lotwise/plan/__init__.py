"""Plans as arrays, and the audit that checks and prices them."""

from lotwise.plan.auditing import audit, trace, trace_items
from lotwise.plan.auditing.findings import Audit, ResourceLoad, Trace, Violation
from lotwise.plan.item_plan import NO_TRANSFERS, Deliveries, ItemPlan, Plan, Transfers, lot_number
from lotwise.plan.replay import replay_orders

__all__ = [
    "NO_TRANSFERS", "Audit", "Deliveries", "ItemPlan", "Plan", "ResourceLoad", "Trace", "Transfers", "Violation",
    "audit", "lot_number", "replay_orders", "trace", "trace_items",
]  # fmt: skip
