"""The rules of thumb that planners use today."""

from operator import attrgetter

from lotwise.methods.method import Method
from lotwise.methods.rules import improvements, stop_rules
from lotwise.methods.rules.buyer import Policy
from lotwise.methods.rules.lot_for_lot import LotForLot
from lotwise.methods.rules.rule import FixedQuantity, Rule
from lotwise.methods.rules.stop_rules import repeated

_SCHEDULES = (
    ("period-order-quantity", "Period order quantity", repeated(stop_rules.period_order_quantity)),
    ("least-unit-cost", "Least unit cost", repeated(stop_rules.least_unit_cost)),
    ("part-period", "Part-period balancing, never past the order cost", repeated(stop_rules.part_period)),
    ("part-period-nearest", "Part-period balancing, nearest the order cost", repeated(stop_rules.part_period_nearest)),
    ("part-period-look-ahead", "Part-period balancing with look-ahead and look-back", improvements.look_ahead_and_back),
    ("maximum-part-period-gain", "Maximum part-period gain", improvements.maximum_gain),
    ("silver-meal", "Silver-Meal", repeated(stop_rules.silver_meal)),
    ("silver-meal-global", "Silver-Meal, global minimum", repeated(stop_rules.silver_meal_global)),
    ("groff", "Groff", repeated(stop_rules.groff)),
    ("incremental", "Incremental order quantity", repeated(stop_rules.incremental)),
    ("incremental-splitting", "Incremental order quantity with lot splitting", improvements.lot_splitting),
    ("incremental-shifting", "Incremental order quantity with lot shifting", improvements.lot_shifting),
)  # fmt: skip

METHODS: tuple[Method, ...] = (
    LotForLot(),
    FixedQuantity(),
    Rule("eoq", "Economic order quantity", Policy(least=attrgetter("economic_quantity"))),
    *(Rule(name, title, Policy(schedule)) for name, title, schedule in _SCHEDULES),
)
