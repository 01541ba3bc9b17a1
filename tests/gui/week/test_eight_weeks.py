"""A buyer's Mondays, against a shop that is simulated here and knows nothing of the project."""

from collections import Counter
from dataclasses import dataclass
from datetime import timedelta

from lotwise.week.count import on_hand, on_order
from lotwise_gui.exchange.importing.dialog import ImportDialog
from lotwise_gui.self_test.checks import wait_until
from tests.support.charts import open_tab
from tests.support.weekly_round import (
    MONDAY,
    dated,
    drug,
    exported,
    finish,
    move_dialog,
    opened,
    pick,
    rows,
    set_day,
    type_count,
)  # fmt: skip
from tests.support.window import click, settle, show

DEMAND = {"Aspirin": 40, "Insulin": 12, "Vaccine": 6}
LEAD_TIME = {"Aspirin": 0, "Insulin": 1, "Vaccine": 2}
VACCINE_LIFE = 3
PHARMACY = dated(
    drug("Aspirin", 40, 25, 0, {"pack_size": 25}, safety_stock=10),
    drug("Insulin", 12, 30, 1, safety_stock=5),
    drug("Vaccine", 6, [{"quantity": 20, "shelf_life": 2}], 2, {"shelf_life": VACCINE_LIFE}, consumption="fefo"),
    periods=8,
)
UNFORESEEN_SALES = {(1, "Aspirin"): 7, (2, "Insulin"): -3, (7, "Insulin"): 2, (6, "Aspirin"): -9}


@dataclass
class Parcel:
    name: str
    quantity: float
    due: int
    comes: int


class Shop:
    def __init__(self):
        self.lots = {"Aspirin": [[25, 99]], "Insulin": [[30, 99]], "Vaccine": [[20, 1]]}  # Units, and their last week.
        self.parcels, self.sold, self.wasted = [], Counter(), Counter()

    def stock(self, name):
        return sum(quantity for quantity, _ in self.lots[name])

    def live(self, week):
        for parcel in (parcel for parcel in self.parcels if parcel.comes == week):
            self.lots[parcel.name].append(
                [parcel.quantity, week + VACCINE_LIFE - 1 if parcel.name == "Vaccine" else 99]
            )
        for name, lots in self.lots.items():
            wanted = DEMAND[name] + UNFORESEEN_SALES.get((week, name), 0)
            for lot in lots:
                taken = min(wanted, lot[0])
                wanted, lot[0] = wanted - taken, lot[0] - taken
                self.sold[name] += taken
            self.wasted[name] += sum(quantity for quantity, last in lots if last == week)
            lots[:] = [lot for lot in lots if lot[1] > week]


def count_and_move_on(window, shop, week, folder):
    """In turn, the count is imported from a file and typed."""
    steps = window.show_tab("To do").steps
    if week % 2:
        (path := folder / "count.csv").write_text("Item,On hand\n" + "".join(f"{n},{shop.stock(n)}\n" for n in DEMAND))
        window.imports.from_file(path)
        importing = opened(window, ImportDialog)
        wait_until(lambda: not importing.runner.busy)
        click(importing.import_button)
    else:
        click(steps.move_on)
    dialog = move_dialog(window, ask=False)
    due = [parcel for parcel in shop.parcels if parcel.due <= week <= parcel.comes + 1]
    assert sorted((cells[0], float(cells[2])) for cells in rows(dialog.deliveries)) == sorted(
        (p.name, p.quantity) for p in due
    )
    for parcel in (parcel for parcel in due if parcel.comes < week):
        day = MONDAY + timedelta(weeks=parcel.due)
        pick(dialog.deliveries, parcel.name, f"Mon {day.day} {day:%b}")
    for row, name in enumerate(DEMAND):
        if not week % 2:
            type_count(dialog, row, f"{shop.stock(name):g}")
        difference = rows(dialog.counts)[row][3].replace("−", "-")
        assert float(difference) == -UNFORESEEN_SALES.get((week - 1, name), 0), (week, name)
    finish(window, dialog)


def test_eight_weeks_balance_and_nothing_is_ordered_twice(window, monkeypatch, tmp_path):
    shop, ordered, late, overdue_weeks = Shop(), Counter(), None, []
    show(window, PHARMACY)
    window.files.write(tmp_path / "Pharmacy.lotwise")
    for week in range(9):
        set_day(monkeypatch, 7 * week)
        if week:
            count_and_move_on(window, shop, week, tmp_path)
        scenario, view = window.document.scenario, open_tab(window, "To do")
        assert scenario.start == MONDAY + timedelta(weeks=week)
        for item, first in zip(scenario.items, PHARMACY.items, strict=True):
            name = item.name
            assert on_hand(item) == shop.stock(name)
            assert on_order(item) == sum(p.quantity for p in shop.parcels if p.name == name and p.comes >= week)
            assert (
                on_hand(first) + ordered[name] == on_hand(item) + on_order(item) + shop.sold[name] + shop.wasted[name]
            )
        overdue_weeks += [week for cells in rows(view.table) if cells[0] == "Overdue"]

        proposed = [cells[1] for cells in rows(view.table) if cells[0] == "Order now"]
        if proposed:
            click(view.steps.place)
            settle(window)
            lines = exported(window, view.steps.export, tmp_path / f"orders {week}.csv")
            assert sorted(line[0] for line in lines) == sorted(proposed)
            for name, _, _, _, quantity, *_ in lines:
                parcel = Parcel(name, float(quantity), week + LEAD_TIME[name], week + LEAD_TIME[name])
                if name == "Insulin" and week >= 3 and late is None:
                    late, parcel.comes = parcel, parcel.due + 1
                shop.parcels.append(parcel)
                ordered[name] += parcel.quantity
        assert not view.steps.place.isEnabled() and "Order now" not in [cells[0] for cells in rows(view.table)]
        window.files.save()
        window.files.open_path(window.document.path)
        settle(window)
        shop.live(week)

    assert overdue_weeks == [late.due + 1] and shop.wasted["Vaccine"] == 8
    for name, weekly in DEMAND.items():  # A repeated order would still be there: no lot lasts over three weeks.
        assert ordered[name] and shop.stock(name) <= 3 * weekly
