"""The quantity, age and cost of an arc, in words."""

from PySide6.QtCore import QPointF

from lotwise.model.objective import COST_TITLES
from lotwise_gui.document import ShownPlan
from lotwise_gui.formatting import money, number
from lotwise_gui.views.charting.hint import Hint
from lotwise_gui.views.flow.graph import Arc, Movement, NodeKind
from lotwise_gui.views.wording import age, lot_lines, lot_name, lot_title, shortened, stretch

_COST_PART = {
    Movement.HOLDING: "holding",
    Movement.TRANSFER: "transfer",
    Movement.BACKLOG: "backlog",
    Movement.EXPIRY: "disposal",
    Movement.DECAY: "disposal",
}


def arc_hint(shown: ShownPlan, arc: Arc, beside: QPointF) -> Hint:
    if arc.movement is Movement.ORDER:
        return Hint(beside, lot_title(shown, arc.start.lot), lot_lines(shown, arc.start.lot))
    scenario, period = shown.scenario, arc.start.period
    ages = {lot: age(scenario, shown.age_of(lot, period)) for lot in arc.by_lot}
    lines = shortened([f"{number(part)} from {lot_name(shown, lot)}: {ages[lot]}" for lot, part in arc.by_lot.items()])
    if part := _COST_PART.get(arc.movement):
        # The audit prices a period as a whole, since costs need not be proportional.
        first, last = (max(arc.end.period, 0), period - 1) if arc.movement is Movement.BACKLOG else (period, period)
        cost = money(shown.trace.costs[part][0, first : last + 1].sum())
        lines += [f"{COST_TITLES[part]} cost of {stretch(scenario, first, last)}: {cost}"] if first <= last else []
    return Hint(beside, f"{number(arc.quantity)} {_what_happens(shown, arc)}", tuple(lines))


def _what_happens(shown: ShownPlan, arc: Arc) -> str:
    name = shown.scenario.period_name
    when = name(arc.start.period)
    place = "in the back room" if arc.start.place is NodeKind.BACK_ROOM else "on the shelf"
    if arc.end.period == shown.scenario.horizon:
        return f"left over {place}"
    if arc.end.period < 0:
        return f"delivered in {when}, for demand that waited at the start"
    return {
        Movement.HOLDING: f"kept {place} after {when}",
        Movement.TRANSFER: f"moved to the shelf in {when}",
        Movement.DELIVERY: f"delivered in {when}",
        Movement.BACKLOG: f"delivered in {when}, late for {name(arc.end.period)}",
        Movement.EXPIRY: f"expire {place} in {when}",
        Movement.DECAY: f"decay {place} in {when}",
    }[arc.movement]
