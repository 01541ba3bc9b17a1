from pathlib import Path

import pytest
from PySide6.QtCore import Qt, QTimer
from PySide6.QtWidgets import QApplication, QMessageBox

from lotwise.files import project
from lotwise_gui.self_test.checks import wait_until
from lotwise_gui.shell.recent_files import recent_files
from tests.support.build import single
from tests.support.window import click, press, settle, type_text

Answer = QMessageBox.StandardButton


@pytest.fixture
def path(tmp_path):
    project.save(project.Project(scenarios=(single([10, 20], {"cost": {"fixed": 5}}),)), tmp_path / "R&D.lotwise")
    return tmp_path / "R&D.lotwise"


def will_answer(answer):
    QTimer.singleShot(0, lambda: QApplication.activeModalWidget().button(answer).click())


def test_an_example_opens_with_one_click_and_cannot_be_saved_over(start_window):
    assert not start_window.commands["save"].isEnabled()
    click(start_window.start_page.gallery.cards[0])
    assert settle(start_window).plan and start_window.desk.isVisible()
    assert start_window.document.path is None and "example" in start_window.banners.shown


def test_save_takes_a_value_that_is_still_being_typed(window, path):
    window.files.open_path(path)
    type_text("15")
    press(Qt.Key.Key_S, Qt.KeyboardModifier.ControlModifier)
    assert project.load(path).scenarios[0].items[0].demand == (15, 20) and not window.isWindowModified()


@pytest.mark.parametrize(
    ("answer", "closes", "saved"),
    [(Answer.Cancel, False, (10, 20)), (Answer.Discard, True, (10, 20)), (Answer.Save, True, 7)],
)
def test_closing_asks_before_changes_are_lost(window, path, answer, closes, saved):
    window.files.open_path(path)
    window.document.edit_item(("demand",), 7, "Change demand")
    will_answer(answer)
    assert window.close() == closes
    assert project.load(path).scenarios[0].items[0].demand == saved


def test_a_file_that_cannot_be_opened_leaves_the_project_as_it_was(window, path):
    window.files.open_path(path)
    (broken := path.with_name("broken.lotwise")).write_text(path.read_text().replace("demand", "demnad"))
    assert not window.files.open_path(broken) and window.document.path == path
    assert 'Did you mean "demand"' in window.banners.shown["file"].text


def test_a_failed_save_keeps_the_changes(window, path):
    window.document.edit_item(("demand",), 7, "Change demand")
    assert not window.files.write(path / "inside a file.lotwise")
    assert window.document.modified and "cannot be saved" in window.banners.shown["file"].text


def test_recent_projects_are_on_the_start_page_until_they_are_gone(window, path):
    window.files.open_path(path)
    window.commands["close"].trigger()
    path.unlink()
    assert recent_files() == [path] and not window.document.has_project
    click(window.start_page.recent_links[0])
    assert recent_files() == [] and window.banners.shown["file"].isVisible()


def test_what_opening_sets_aside_is_said_until_another_project_is_opened(start_window, path):
    assert start_window.files.open_path(path) and settle(start_window).plan and start_window.files.save()
    path.write_text(path.read_text().replace("[10, 20]", "[10, 25]"))
    assert start_window.files.open_path(path)
    assert "was set aside" in start_window.banners.shown["notices"].text
    start_window.files.new()
    assert not start_window.banners.shown


def test_a_withdrawn_proof_is_told_with_its_scenario_until_that_is_solved_again(start_window):
    window, shown = start_window, start_window.banners.shown
    window.files.open_path(Path(__file__).parents[2] / "samples" / "version-1-false-proofs.lotwise")
    before = settle(window)
    assert list(shown) == ["withdrawn-proof"] and "Stopped" not in window.status.text.text()
    click(shown["withdrawn-proof"].buttons["Solve Again"])
    after = settle(window)
    assert after.status == "optimal" and after.cost < before.cost and not shown
    assert not window.tool_bar.isAncestorOf(QApplication.focusWidget())
    window.document.go_to(scenario=3)  # Its plan costs 2e16, where 25 will do.
    assert list(shown) == ["withdrawn-proof"]
    wait_until(lambda: window.desk.headline.tiles["saving"].value.text() == "Costs far more")
    assert window.desk.headline.tiles["cost"].value.text() == "20,000T"
