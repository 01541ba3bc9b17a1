"""What the Move On dialog says."""

from PySide6.QtWidgets import QLabel

from lotwise.files.tables.notes import name_list
from lotwise.model import Scenario, clock
from lotwise.model.calendar import date_text
from lotwise.model.precision import NEGLIGIBLE
from lotwise.week.count import on_hand
from lotwise.week.move_draft import MoveDraft, periods_behind
from lotwise_gui import theme
from lotwise_gui.formatting import counted, number

HOW_TO_COUNT = "Type, or paste names and counts. A blank keeps the expected stock."
WAITING = "Waiting for the plan, which says what should have happened…"
NOT_SOLVED = "There is no plan for these inputs. Cancel, and press Solve first."


def say(line: QLabel, text: str, style: str) -> None:
    line.setText(text)
    theme.set_kind(line, style)


def target(scenario: Scenario, periods: int) -> str:
    unit = scenario.period_unit
    if (calendar := scenario.calendar) is None:
        later = f"The next {unit}" if periods == 1 else f"{counted(periods, unit)} on"
        return later + (f": {scenario.period_title(periods)}" if scenario.horizon > periods else "")
    day = date_text(calendar.first_day(periods))
    if periods != periods_behind(scenario, clock.today()):
        return f"{day}: {counted(periods, unit)} on"
    return f"{day}: {'today' if unit == 'day' else f'this {unit}'}, {counted(periods, unit)} on"


def proposals(count: int) -> str:
    return f"I also placed the {counted(count, 'proposed order')} that I did not mark"


def pinned(count: int) -> str:
    return f"{counted(count, 'pinned order')} {'counts' if count == 1 else 'count'} as placed." if count else ""


def deliveries(draft: MoveDraft) -> tuple[str, str]:
    past, unit = draft.past_due, draft.scenario.period_unit
    now = f" Tick one of the new {unit} only if it has come and is in your count." if len(past) < len(draft.due) else ""
    if late := sum([each.key not in draft.arrived for each in past]):
        return f"{number(late)} without a tick will stay on order, as overdue.{now}", "warning"
    return ("Everything that was due has arrived." if past else "No delivery was due before.") + now, "muted"


def counts(draft: MoveDraft, doubtful: list[int]) -> tuple[str, str]:
    """`doubtful` has the items whose count may include an order that is still taken to be on its way."""
    items = draft.expected.items
    if doubtful:
        names = name_list(items[position].name for position in doubtful)
        advice = "Tick it if it has come, so that it is not counted twice."
        return f"Is a delivery in the count of {names}? {advice}", "warning"
    differ = sum([abs(count - on_hand(items[position])) > NEGLIGIBLE for position, count in draft.counts.items()])
    text = f"{number(len(draft.counts))} of {counted(len(items), 'item')} counted"
    return text + (f", {number(differ)} not as expected." if differ else "."), "muted"
