from tests.support.build import single
from tests.support.weekly_round import dated, drug
from tests.support.window import click, show


def test_seven_tabs_lead_to_every_view(window):
    show(window, single([5, 7], holding_cost=1))
    tabs, switches = window.desk.tabs, window.desk.switches
    titles = [tabs.tabText(position) for position in range(tabs.count())]
    assert titles == ["To do", "Plan", "Orders", "Stock", "Costs", "Compare", "Items"]
    window.commands["tab-stock"].trigger()
    assert list(switches) == ["Stock"]  # Flow is not built before it is seen.
    click(switches["Stock"].buttons[1])
    assert (tabs.current_title, tabs.tabText(tabs.currentIndex())) == ("Flow", "Stock")
    assert window.exports.visible_chart() is tabs.content("Flow").chart
    click(switches["Flow"].buttons[0])
    assert (tabs.current_title, switches["Stock"].position) == ("Stock", 0)
    window.commands["tab-progress"].trigger()
    assert (tabs.current_title, switches["Progress"].position) == ("Progress", 1)


def test_only_a_dated_project_opens_on_to_do(window):
    assert window.desk.tabs.current_title == "Plan" and window.desk.grid.isVisible()
    show(window, dated(drug("Aspirin", 10, 10, 1)))
    assert window.desk.tabs.current_title == "To do" and not window.desk.grid.isVisible()
    window.files.new()
    assert window.desk.tabs.current_title == "Plan" and window.desk.grid.isVisible()
