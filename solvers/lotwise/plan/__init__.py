"""Plans as arrays, and the audit that checks and prices them."""

from lotwise.plan.auditing import audit, trace, trace_items
from lotwise.plan.auditing.findings import Audit, ResourceLoad, Trace, Violation
from lotwise.plan.auditing.goals import GoalValue, goal_values
from lotwise.plan.auditing.memberships import Memberships, memberships, tolerance_band
from lotwise.plan.item_plan import NO_TRANSFERS, Deliveries, ItemPlan, Plan, Transfers, lot_number
from lotwise.plan.replay import replay_orders

__all__ = [
    "NO_TRANSFERS", "Audit", "Deliveries", "GoalValue", "ItemPlan", "Memberships", "Plan", "ResourceLoad", "Trace",
    "Transfers", "Violation", "audit", "goal_values", "lot_number", "memberships", "replay_orders", "tolerance_band",
    "trace", "trace_items",
]  # fmt: skip
