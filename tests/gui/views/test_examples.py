import pytest
from PySide6.QtCore import QPointF

from lotwise.files.project import load
from lotwise.result import Status
from lotwise.solving import solve
from lotwise_gui.document import Selection
from lotwise_gui.window.gallery import ExampleGallery
from lotwise_resources.examples import EXAMPLES
from tests.support.build import item, scenario, single
from tests.support.charts import open_tab
from tests.support.window import click, settle, show

CHART_TABS = ("Plan", "Flow", "Stock", "Costs", "Resources", "Progress")


def paint_every_chart(window):
    """Returns how many hints came up. A fault in painting would end the test."""
    hints = 0
    for title in CHART_TABS:
        open_tab(window, title)
        if chart := window.exports.visible_chart():
            for step in range(1, 8):
                at = (
                    chart.plot_area.bottomLeft()
                    + QPointF(chart.plot_area.width(), -chart.plot_area.height()) * step / 8
                )
                chart.show_hint(chart.hint_at(at) or chart.hint)
                hints += chart.hint is not None
            chart.grab()
    return hints


def test_the_gallery_lists_every_file_with_two_sentences():
    assert {example.path for example in EXAMPLES} == set(EXAMPLES[0].path.parent.glob("*.lotwise"))
    assert {example.what_to_try.count(". ") for example in EXAMPLES} == {1}


def test_every_example_opens_from_the_gallery_on_a_proven_plan_and_is_drawn(start_window):
    for card in start_window.findChild(ExampleGallery).cards:
        card.click()
        assert settle(start_window).status == Status.OPTIMAL, card.example.key
        start_window.document.select(Selection(1))
        assert paint_every_chart(start_window)


@pytest.mark.parametrize("key", ["dairy-shelf", "machine-shop", "pricing", "back-room"])
def test_the_scenarios_that_an_example_asks_to_compare_differ(key):
    first, second = load(next(example for example in EXAMPLES if example.key == key).path).scenarios
    assert abs(solve(first).audit.net_cost - solve(second).audit.net_cost) > 1


def test_odd_scenarios_are_drawn(window):
    segments = {"segments": [{"price": [9, 0], "quantity": 4}]}
    for case in (
        single([0]),
        single([1e9, 5000], {"cost": {"fixed": 5}}, holding_cost=1, name="<b>" * 90),
        single([3, 3], {"capacity": 0}, lost_sale_cost=2),
        scenario(item(None, {"cost": 2}, market=segments), periods=["", "a\nb" * 50]),
    ):
        show(window, case)
        assert paint_every_chart(window)
        click(open_tab(window, "Flow").mode.buttons[1])
        window.grab()
        click(open_tab(window, "Flow").mode.buttons[0])
