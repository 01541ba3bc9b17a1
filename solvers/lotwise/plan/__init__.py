"""Plans as arrays, and the audit that checks and prices them."""

from lotwise.plan.audit.findings import Audit, ResourceLoad, Trace, Violation
from lotwise.plan.item_plan import NO_TRANSFERS, Deliveries, ItemPlan, Plan, Transfers, lot_number

__all__ = [
    "NO_TRANSFERS", "Audit", "Deliveries", "ItemPlan", "Plan", "ResourceLoad", "Trace", "Transfers", "Violation",
    "lot_number",
]  # fmt: skip
