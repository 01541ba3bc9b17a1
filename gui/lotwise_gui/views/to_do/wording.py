"""A task in a planner's words, and the input that it leads to. No Qt."""

from typing import NamedTuple

from lotwise.model import Cell, Item, Path, Scenario, clock, value_in
from lotwise.model.lot_dates import due_date, expiry_date
from lotwise.model.precision import NEGLIGIBLE
from lotwise.result import Result, Status
from lotwise.week.placing import is_overdue
from lotwise.week.to_do import Concern, ToDoLine
from lotwise_gui.formatting import counted, number, sentence
from lotwise_gui.theme import Role
from lotwise_gui.views.orders.days import day_text, start_text


class Heading(NamedTuple):
    """Concerns that are counted and filtered together."""

    title: str
    concerns: tuple[Concern, ...]


_SHORT = (Concern.SHORT_BEFORE_ARRIVAL, Concern.SHORT, Concern.LOST_SALES, Concern.DEMAND_WAITS, Concern.BELOW_SAFETY)
HEADINGS = (
    Heading("Short", _SHORT),
    Heading("No plan", (Concern.NO_PLAN,)),
    Heading("Overdue", (Concern.OVERDUE,)),
    Heading("Order now", (Concern.ORDER_NOW,)),
    Heading("Expires", (Concern.EXPIRES,)),
    Heading("Too much", (Concern.ABOVE_MAX, Concern.NEVER_USED)),
)
TITLES = {
    Concern.SHORT_BEFORE_ARRIVAL: ("Will run short", Role.ERROR),
    Concern.SHORT: ("Will run short", Role.ERROR),
    Concern.NO_PLAN: ("No plan", Role.ERROR),
    Concern.LOST_SALES: ("Sales lost", Role.ERROR),
    Concern.OVERDUE: ("Overdue", Role.WARNING),
    Concern.ORDER_NOW: ("Order now", Role.ACCENT),
    Concern.DEMAND_WAITS: ("Demand waits", Role.WARNING),
    Concern.BELOW_SAFETY: ("Low stock", Role.WARNING),
    Concern.EXPIRES: ("Will expire", Role.WARNING),
    Concern.ABOVE_MAX: ("Too much stock", Role.MUTED),
    Concern.NEVER_USED: ("Too much stock", Role.MUTED),
}


class Story(NamedTuple):
    text: str
    path: Path | None = None
    """The input within the item that is the likeliest cause."""


def when(scenario: Scenario, task: ToDoLine) -> str:
    item, calendar = scenario.items[task.item], scenario.calendar
    if task.concern in (Concern.NO_PLAN, Concern.NEVER_USED):
        return ""
    if calendar and task.concern == Concern.OVERDUE:
        return day_text(scenario, due_date(calendar, item.opening_stock[task.source]))
    if calendar and task.concern == Concern.EXPIRES:
        stated = expiry_date(calendar, item.opening_stock[task.source]) if _is_opening(item, task) else None
        return day_text(scenario, stated or calendar.last_day(task.period))
    return start_text(scenario, task.period)


def cause_of(result: Result, task: ToDoLine, is_own: bool) -> Cell | None:
    if task.concern == Concern.NO_PLAN:
        return next((cell for cell in result.cells if cell.path[:2] == ("items", task.item)), None)
    path = story(result, task, is_own).path
    return Cell(("items", task.item, *path), max(0, task.period)) if path else None


def story(result: Result, task: ToDoLine, is_own: bool) -> Story:
    """`is_own` says whether the item's orders were changed by hand."""
    scenario, item, amount = result.scenario, result.scenario.items[task.item], number(task.quantity)
    has_more = task.total > task.quantity + NEGLIGIBLE
    in_all, at_most = (f" ({number(task.total)} in all)", f" (up to {number(task.total)})") if has_more else ("", "")
    match task.concern:
        case Concern.SHORT_BEFORE_ARRIVAL:
            late = "; a delivery is overdue" if _awaits_late_order(scenario, item) else ""
            return Story(f"{amount} short{in_all}, before any order can arrive{late}", ("opening_stock",))
        case Concern.SHORT:
            why = _why_short(item, task.period, is_own)
            return Story(f"{amount} short{in_all}{why.text}", why.path)
        case Concern.LOST_SALES if task.period < item.first_arrival:
            return Story(f"{amount} lost{in_all}, before any order can arrive", ("opening_stock",))
        case Concern.LOST_SALES:
            return Story(f"{amount} lost{in_all}{_OWN if is_own else ''}", ("lost_sale_cost",))
        case Concern.DEMAND_WAITS:
            field = "backlog_by_delay" if item.backlog_by_delay else "backlog_cost"
            return Story(f"{amount} delivered late{at_most}", (field,))
        case Concern.BELOW_SAFETY:
            why = _why_short(item, task.period, is_own)
            return Story(f"{amount} under the safety stock{at_most}{why.text}", why.path or ("safety_stock",))
        case Concern.NO_PLAN:
            proven, named = result.items[task.item].status == Status.INFEASIBLE, f"{item.name}, "
            causes = (
                line.removeprefix(named) for line in (result.message or "").splitlines() if line.startswith(named)
            )
            return Story(
                sentence(next(causes, "No plan can meet all its rules")) if proven else "It has not been planned yet"
            )
        case Concern.OVERDUE:
            return Story(_overdue(scenario, item, task), ("opening_stock", task.source))
        case Concern.ORDER_NOW:
            supplier = item.suppliers[task.source]
            due = f", due {start_text(scenario, supplier.lead_time)}" if supplier.lead_time else ""
            return Story(f"{amount} from {supplier.name}{due}")
        case Concern.EXPIRES if _is_opening(item, task):
            place = "on hand" if item.opening_stock[task.source].is_on_hand else "on order"
            return Story(f"{amount} {place} will not be used in time{in_all}", ("opening_stock", task.source))
        case Concern.EXPIRES:
            index = (task.source - len(item.opening_stock)) % len(item.suppliers)
            return Story(f"{amount} of an order will not be used in time{in_all}", ("suppliers", index, "shelf_life"))
        case Concern.ABOVE_MAX:
            return Story(f"{amount} over the maximum{at_most}", ("max_stock",))
        case Concern.NEVER_USED:
            span = counted(scenario.horizon, scenario.period_unit)
            return Story(f"{amount} on hand will not be used in {span}", ("opening_stock",))


_OWN = ", with your own orders"


def _why_short(item: Item, period: int, is_own: bool) -> Story:
    """Names the limit on the orders that could arrive in that very period, if there is one."""
    if is_own:
        return Story(_OWN)
    for index, supplier in enumerate(item.suppliers):
        if (placed := period - supplier.lead_time) < 0:
            continue
        if (pin := value_in(supplier.pinned, placed, -1)) >= 0:
            state = "placed" if supplier.placed and not placed else "pinned"
            return Story(f": the {state} order is only {number(pin)}", ("suppliers", index, "pinned"))
        if (most := value_in(supplier.capacity, placed, -1)) >= 0:
            limit = f"can send only {number(most)}" if most else "is closed"
            return Story(f": {supplier.name} {limit}", ("suppliers", index, "capacity"))
        if supplier.uses:
            return Story(f": no room on {', '.join(supplier.uses)}", ("suppliers", index, "uses"))
    return Story("")


def _overdue(scenario: Scenario, item: Item, task: ToDoLine) -> str:
    lot = item.opening_stock[task.source]
    source = f" from {lot.supplier}" if lot.supplier else ""
    days = (clock.today() - due_date(scenario.calendar, lot)).days if scenario.calendar else 0
    late = f", {counted(days, 'day')} late" if days > 0 else ""
    return f"{number(lot.quantity)}{source}{late or ' has not come'}"


def _is_opening(item: Item, task: ToDoLine) -> bool:
    return task.source < len(item.opening_stock)


def _awaits_late_order(scenario: Scenario, item: Item) -> bool:
    return any(is_overdue(scenario.calendar, lot, clock.today()) for lot in item.opening_stock if not lot.is_on_hand)
