from datetime import date

import pytest
from PySide6.QtCore import QDate, QMimeData, QPointF, Qt, QUrl
from PySide6.QtGui import QDragEnterEvent, QDropEvent
from PySide6.QtWidgets import QApplication

from lotwise.files.project import dumps, loads
from lotwise_gui.exchange.importing.dialog import ImportDialog
from lotwise_gui.exchange.importing.target_form import TargetForm
from lotwise_gui.self_test.checks import wait_until
from tests.support.tables import demand_of


def settled(dialog):
    wait_until(lambda: not dialog.runner.busy)
    return dialog


def pick(dialog, box, text):
    box.setCurrentIndex(position := box.findText(text))
    assert position >= 0
    box.activated.emit(position)
    settled(dialog)


@pytest.fixture
def preview(start_window, tmp_path):
    def preview(text):
        (tmp_path / "Sales.csv").write_text(text)
        return settled(start_window.imports.from_file(tmp_path / "Sales.csv"))

    return preview


def test_a_table_becomes_an_unsaved_project_with_the_typed_costs(start_window, preview):
    dialog = preview("Forecast\nItem,Jan-26,Feb-26\n<b>Milk,1,2\n")
    assert dialog.summary.text() == "1 item over 2 months (Jan 2026 to Feb 2026), 3 units in all"
    assert "Skipped row 1" in dialog.notes.toPlainText()
    dialog.destination.fields["order"].setText("lots")
    dialog.import_button.click()
    assert not start_window.document.has_project
    dialog.destination.fields["order"].setText("13,75")
    dialog.import_button.click()
    document = start_window.document
    assert (demand_of(document.scenario), document.title, document.modified) == ({"<b>Milk": [1, 2]}, "Sales", True)
    assert document.item.suppliers[0].cost.fixed == 13.75


def test_a_holding_cost_in_percent_shows_what_it_comes_to_and_is_remembered(start_window, preview):
    dialog = preview("Item,1,2,3\nMilk,1,2,3\n")
    form = dialog.destination
    form.fields["holding"].setText("25%")
    assert "needs a price" in form.came_to.text()
    form.fields["unit"].setText("48")
    dialog.import_button.click()
    next(answer for answer in dialog.questions.answers if answer.text() == "Plan by the month").click()
    settled(dialog)
    assert form.came_to.text() == 'For "Milk", 25% a year of the price of 48 is 1 a month.'
    form.fields["order"].setText("25%")
    assert form.costs() is None
    form.fields["order"].setText("25")
    dialog.import_button.click()
    assert start_window.document.item.holding_cost.unit == 1
    next_time = TargetForm(None, has_work=False)
    assert next_time.fields["holding"].text() == "25% a year"


def test_a_doubt_must_be_answered_first(start_window, preview):
    dialog = preview("Date,Milk\n1/2/2026,1\n1/3/2026,2\n")
    assert not dialog.import_button.isEnabled()
    assert [answer.text() for answer in dialog.questions.answers] == [
        "1 Feb 2026 (day first)",
        "2 Jan 2026 (month first)",
    ]
    dialog.questions.answers[1].click()
    settled(dialog).import_button.click()
    scenario = start_window.document.scenario
    assert (scenario.start, scenario.period_unit, scenario.periods) == (date(2026, 1, 2), "day", 2)


def test_columns_and_periods_can_be_corrected(start_window, preview):
    dialog = preview("Date;Sold;Made\n07.02.2020;4;0,5\n08.02.2020;5;1\n10.02.2020;6;0\n")
    dialog.form.columns.list.item(1).setCheckState(Qt.CheckState.Checked)
    assert settled(dialog).attempt.table.forecast.items == ("Sold", "Made")
    dialog.form.columns.list.item(1).setCheckState(Qt.CheckState.Unchecked)
    pick(settled(dialog), dialog.form.boxes["bucket"], "Week")
    dialog.import_button.click()
    assert demand_of(start_window.document.scenario) == {"Sold": [9, 6]}


def test_the_layout_and_the_quantities_can_be_corrected(preview):
    dialog = preview("Date,Item,Qty\n2026-01-01,Tea,5\n2026-01-01,Tea,7\n")
    pick(dialog, dialog.form.boxes["quantity"], "Count the rows")
    assert demand_of(dialog.attempt.imported.scenario) == {"Tea": [2]}
    pick(dialog, dialog.form.boxes["layout"], "A column for each item")
    assert demand_of(dialog.attempt.imported.scenario) == {"Qty": [12]}


def test_importing_again_keeps_the_rest_and_is_one_step_of_undo(start_window, preview):
    preview("Item,Jan,Feb\nMilk,1,2\nRye,3,4").import_button.click()
    document = start_window.document
    document.edit_item(("safety_stock",), 5, "Change safety stock")
    before = document.scenario
    preview("Item,Jan,Feb\nMilk,8,9\nOats,1,1").import_button.click()
    assert demand_of(document.scenario) == {"Milk": [8, 9], "Rye": [3, 4], "Oats": [1, 1]}
    assert document.item.safety_stock == 5
    document.undo_stack.undo()
    assert document.scenario is before


def test_a_new_scenario_gets_a_name_of_its_own(start_window, preview):
    preview("Item,Jan,Feb\nMilk,1,2").import_button.click()
    dialog = preview("Item,Jan,Feb\nMilk,3,4")
    pick(dialog, dialog.destination.box, "A new scenario")
    dialog.import_button.click()
    assert [scenario.name for scenario in start_window.document.scenarios] == ["Sales", "Sales 2"]


def test_a_forecast_for_other_items_is_not_mixed_into_the_open_scenario(start_window, preview):
    preview("Item,Jan,Feb\nMilk,1,2").import_button.click()
    preview("Item,Jan,Feb\nBolts,3,4").import_button.click()
    assert list(map(demand_of, start_window.document.scenarios)) == [{"Milk": [1, 2]}, {"Bolts": [3, 4]}]


def test_a_file_that_is_no_table_is_explained(preview):
    dialog = preview("%PDF-1.7")
    assert ("not a table" in dialog.questions.problem.text(), dialog.import_button.isEnabled()) == (True, False)


def test_cells_come_from_the_clipboard(start_window):
    QApplication.clipboard().setText("Item\tJan\tFeb\r\nMilk\t1,5\t2\r\n")
    start_window.commands["import-clipboard"].trigger()
    settled(start_window.findChild(ImportDialog)).import_button.click()
    assert demand_of(start_window.document.scenario) == {"Milk": [1.5, 2]}


def test_a_dropped_file_opens_the_preview(start_window, tmp_path):
    (tmp_path / "a.csv").write_text("Item,Jan,Feb\nMilk,1,2")
    contents = QMimeData()
    contents.setUrls([QUrl.fromLocalFile(str(tmp_path / "a.csv"))])
    how = (Qt.DropAction.CopyAction, contents, Qt.MouseButton.LeftButton, Qt.KeyboardModifier.NoModifier)
    QApplication.sendEvent(start_window, QDragEnterEvent(QPointF(9, 9), *how))
    QApplication.sendEvent(start_window, QDropEvent(QPointF(9, 9), *how))
    wait_until(lambda: start_window.findChild(ImportDialog), seconds=20)
    assert settled(start_window.findChild(ImportDialog)).import_button.isEnabled()


LEDGER = (
    "Date,Item,Size,Type,Qty\n{0}-02,Tea,S,Issue,3\n{0}-02,Tea,S,Receipt,50\n{0}-03,Rye,L,Issue,4\n{0}-04,Rye,L,Loan,1"
)


def shown(dialog):
    return demand_of(settled(dialog).attempt.imported.scenario)


def tick(dialog, ticks, text, on):
    (line,) = ticks.list.findItems(text, Qt.MatchFlag.MatchExactly)
    line.setCheckState(Qt.CheckState.Checked if on else Qt.CheckState.Unchecked)
    settled(dialog)


def test_a_question_is_shown_with_its_likeliest_answer_and_what_comes_of_it(preview):
    dialog = preview(LEDGER.format("2026-03"))
    (box,) = dialog.questions.boxes
    assert (box.isVisible(), box.currentText(), dialog.import_button.isEnabled()) == (True, 'Only "Issue"', True)
    assert shown(dialog) == {"Tea": [3, 0], "Rye": [0, 4]}
    cells = dialog.cells.model()
    assert [cells.index(1, column).data(Qt.ItemDataRole.BackgroundRole) is not None for column in (3, 4)] == [
        True,
        False,
    ]
    pick(dialog, box, "All rows, added up")
    assert (dialog.questions.boxes, shown(dialog)["Tea"]) == ([box], [53, 0, 0])
    pick(dialog, box, 'Only "Loan"')
    assert shown(dialog) == {"Rye": [1]}


def test_all_rows_of_one_column_settle_no_other(preview):
    dialog = preview("Date,Item,Type,Status,Qty\n2026-03-02,Tea,Issue,Done,3\n2026-03-02,Tea,Receipt,Done,50\n"
                     "2026-03-02,Tea,Issue,Cancelled,700\n")  # fmt: skip
    pick(dialog, dialog.questions.boxes[0], "All rows, added up")
    assert (len(dialog.questions.boxes), shown(dialog)) == (2, {"Tea": [53]})
    pick(dialog, dialog.selection.column, "Status ✓")
    tick(dialog, dialog.selection.values, "Cancelled", True)
    assert shown(dialog) == {"Tea": [753]}


@pytest.mark.parametrize("switch", ["fill_down", "skip_returns", "skip_unreadable", "keep_totals", "skip_totals"])
def test_each_switch_goes_on_and_off(preview, switch):
    dialog = preview("Item,Jan,Feb\nTea,1,2")
    dialog.form.more.click()
    for expected in (True, False):
        dialog.form.switches[switch].click()
        assert getattr(settled(dialog).attempt.reading.choices, switch) is expected


def test_the_target_follows_the_items_until_the_planner_picks_it(preview):
    preview("Date,Item,Shop,Qty\n2026-03-02,Tea,N,1").import_button.click()
    dialog = preview("Date,Item,Shop,Qty\n2026-03-03,Tea,N,4")
    for column, target in (("Shop", "scenario"), ("Item", "update")):
        pick(dialog, dialog.form.boxes["item"], column)
        assert settled(dialog).destination.target == target


def test_rows_items_and_dates_can_be_chosen(preview):
    dialog = preview(LEDGER.format("2026-03"))
    selection = dialog.selection
    assert selection.values.ticked == ("Issue",)
    tick(dialog, selection.values, "Loan", True)
    assert shown(dialog) == {"Tea": [3, 0, 0], "Rye": [0, 4, 1]}
    selection.some_items.click()
    tick(settled(dialog), selection.items, "Tea", False)
    assert shown(dialog) == {"Rye": [0, 4, 1]}
    selection.some_dates.click()
    settled(dialog)
    selection.first.setDate(QDate(2026, 3, 3))
    assert shown(dialog) == {"Rye": [4, 1]}


def test_two_columns_can_name_the_items(preview):
    dialog = preview(LEDGER.format("2026-03"))
    dialog.form.more.click()
    pick(dialog, dialog.form.boxes["second_item"], "Size")
    assert list(shown(dialog)) == ["Tea / S", "Rye / L"]


def test_any_column_can_be_given_any_detail(preview):
    dialog = preview("Item,Price,Zorp\nTea,9,2")
    pick(dialog, dialog.form.details.boxes[2], "Lead time")
    pick(dialog, dialog.form.details.boxes[1], "Order cost")
    supplier = dialog.attempt.imported.scenario.items[0].suppliers[0]
    assert (supplier.lead_time, supplier.cost.fixed, supplier.cost.unit) == (2, 9, None)


def test_the_saved_project_answers_for_next_weeks_table(start_window, preview):
    dialog = preview(LEDGER.format("2026-03"))
    pick(dialog, dialog.questions.boxes[0], 'Only "Loan"')
    dialog.import_button.click()
    start_window.document.open(loads(dumps(start_window.document.project())))
    dialog = preview(LEDGER.format("2026-04"))
    assert (dialog.questions.recalled.isVisible(), dialog.questions.boxes, shown(dialog)) == (True, [], {"Rye": [1]})
    dialog.questions.afresh.click()
    assert (len(settled(dialog).questions.boxes), dialog.questions.recalled.isVisible()) == (1, False)
