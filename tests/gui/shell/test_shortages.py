from dataclasses import replace

import numpy as np
from PySide6.QtCore import QPoint

from lotwise.result import Status
from lotwise_gui.self_test.checks import wait_until
from lotwise_gui.tables.sheet_model import Spot
from lotwise_gui.views.compare.model import Difference
from lotwise_gui.window.infeasibility import BEST_EFFORT
from tests.support.build import item, scenario
from tests.support.charts import open_tab
from tests.support.window import click, grid_rows, key_figures, place_of, settle, show

LATE = {"lead_time": 1, "cost": {"fixed": 20, "unit": 2}}


def drug(name, stock, **fields):
    return item([10, 10, 10], LATE, name, holding_cost=1, opening_stock=stock, **fields)


def test_one_drug_that_is_short_does_not_empty_the_order_list(window):
    show(window, scenario(*(drug(f"Drug {k}", 8 if k == 3 else 10) for k in range(8))))
    figures = key_figures(window)
    assert figures["cost"] == ("490", "Total cost, 7 of 8 items") and figures["proof"][0] == "1 without a plan"
    assert len(open_tab(window, "Orders").summary.orders.item) == 7
    assert open_tab(window, "Costs").caption.text() == "1 item without a plan left out. Total cost 490."
    table = window.show_tab("Items")
    assert [table.model.look(Spot(k, place_of(table, "Plan cost"))).text for k in (2, 3, 4)] == ["70", "No plan", "70"]

    offers = window.banners.shown["infeasible"].offers
    assert next(iter(offers)) == BEST_EFFORT
    click(offers[BEST_EFFORT])
    assert settle(window).status == Status.OPTIMAL
    figures = key_figures(window)
    assert (figures["short"], figures["proof"]) == (("2", "Units short"), ("Proven best", "None is less short"))
    assert len(open_tab(window, "Orders").summary.orders.item) == 8


def test_best_effort_is_on_in_a_new_project_and_is_not_offered_against_a_pin(window):
    switch = window.desk.show_panel("Scenario").editors[("best_effort",)]
    assert switch.isChecked()
    click(switch, QPoint(8, switch.height() // 2))
    assert not window.document.scenario.best_effort
    show(window, scenario(item([5, 5], {"pinned": [10, None], "capacity": 8, "placed": True})))
    offers = window.banners.shown["infeasible"].offers
    assert BEST_EFFORT not in offers
    click(next(button for offer, button in offers.items() if offer.startswith("Take back the placed order")))
    assert settle(window).status == Status.OPTIMAL


def test_the_grid_and_the_chart_show_what_is_short_and_outside_the_limits(window):
    made = item([4, 20, 5], {"capacity": 0}, opening_stock=20, safety_stock=3, max_stock=12, holding_cost=1)
    show(window, scenario(made, best_effort=True))
    rows = grid_rows(window)
    assert (sum(rows["Short"]), rows["Under safety"][-1], rows["Over maximum"]) == (9, 3, [4, 0, 0])
    assert {"Short", "Under safety", "Over maximum"} <= {key.text for key in open_tab(window, "Plan").chart.keys}
    assert key_figures(window)["outside"][1] == "Outside limits"


def test_a_plan_that_is_more_short_is_never_called_cheaper(window):
    show(window, scenario(drug("Aspirin", 10), best_effort=True))
    window.document.set_own_orders(np.array([[15.0, 0, 0]]), "Change order")
    assert open_tab(window, "Plan").difference.text() == "Your plan: 5 more short than the best plan"
    view = open_tab(window, "Compare")
    standings = view.model.standings
    own = next(standing for standing in standings if standing.title == "Your own plan")
    assert own.audit.cost < standings[0].audit.cost
    assert Difference.of(standings, own.audit).amount_text() == "5 more short"
    assert view.chart.rows[-1].title == "Your own plan" and view.chart.rows[-1].label.endswith("5 more short")


def test_the_saving_is_not_claimed_against_a_rule_that_is_less_short(window):
    best = show(window, scenario(drug("Aspirin", 8), best_effort=True))
    assert key_figures(window)["saving"][0].startswith("Saves")
    worse = replace(best.audit, item_short=best.audit.item_short + 3)
    window.document.set_result(replace(best, status=Status.FEASIBLE, audit=worse))
    assert key_figures(window)["saving"] == ("3 more short", "than lot-for-lot")


def test_a_repair_goes_to_all_items_that_it_fits_in_one_step(window):
    stuck = item([10, 10, 10], {"pinned": [10, None, None], "capacity": 8}, "Stuck")
    before = scenario(*(drug(f"Drug {k}", k) for k in range(2, 9)), stuck)
    show(window, before)
    banner = window.banners.shown["infeasible"]
    assert banner.text.startswith("8 items have no plan.")
    click(next(button for text, button in banner.for_all.items() if text.startswith("Add ")))
    wait_until(lambda: window.document.modified)
    assert window.banners.shown["repaired"].text == "Repaired 7 items. No such repair was found for 1 more item."
    assert [each.opening_stock[-1].quantity for each in window.document.scenario.items[:7]] == [8, 7, 6, 5, 4, 3, 2]
    assert settle(window).planned_positions == tuple(range(7))
    window.commands["undo"].trigger()
    assert window.document.scenario is before and "repaired" not in window.banners.shown
