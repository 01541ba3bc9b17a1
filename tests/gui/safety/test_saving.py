import errno
import os
import sys

import numpy as np
import pytest
from PySide6.QtCore import QTimer

from lotwise.files import leftovers
from lotwise.files.project import load
from lotwise_gui.safety.faults import FaultNet
from lotwise_gui.safety.file_watch import FileWatch
from lotwise_gui.self_test.checks import wait_until
from tests.support.scanner import hold


def rename_on_disk(path):
    path.write_text(path.read_text().replace("Milk", "Cream"))


def test_a_full_disk_leaves_the_old_file_and_the_work(edited, saved, monkeypatch):
    def full(_):
        raise OSError(errno.ENOSPC, "No space left on device")

    before = saved.read_bytes()
    monkeypatch.setattr(os, "fsync", full)
    assert not edited.files.save()
    assert (saved.read_bytes(), edited.document.modified, edited.document.item.demand) == (before, True, (7, 8, 9))
    assert "No space left" in edited.banners.shown["file"].text


def test_orders_changed_by_hand_are_saved(edited, saved):
    edited.document.set_own_orders(np.array([[24.5, 0, 0]]), "Move order")
    assert edited.files.save() and edited.files.open_path(saved)
    assert edited.document.own_orders["Milk"].tolist() == [[24.5, 0, 0]]
    saved.write_text(saved.read_text().replace("24.5", "1, 2"))
    assert "do not fit" in " ".join(load(saved).notices)


def test_a_change_on_disk_is_announced_and_can_be_loaded(start_window, saved):
    start_window.files.open_path(saved)
    rename_on_disk(saved)
    start_window.findChild(FileWatch).check()
    wait_until(lambda: "disk" in start_window.banners.shown, seconds=20)
    start_window.banners.shown["disk"].buttons["Reload"].click()
    assert (start_window.document.item.name, "disk" in start_window.banners.shown) == ("Cream", False)


def test_save_asks_before_it_undoes_anothers_change(edited, saved):
    rename_on_disk(saved)
    assert not edited.files.save()
    assert load(saved).scenarios[0].items[0].name == "Cream"
    edited.banners.shown["disk"].buttons["Overwrite"].click()
    assert load(saved).scenarios[0].items[0].demand == (7, 8, 9)
    assert not edited.document.modified


def test_neither_a_touch_nor_an_own_save_counts_as_a_change(edited, saved):
    os.utime(saved, (1, 1))
    assert edited.files.save()
    edited.document.undo_stack.undo()
    assert edited.files.save()


@pytest.mark.logs_errors
def test_an_unexpected_error_is_logged_and_the_window_carries_on(edited):
    usual = sys.excepthook
    edited.started.emit()
    QTimer.singleShot(0, lambda: {}["<b>missing"])
    wait_until(lambda: "fault" in edited.banners.shown, seconds=20)
    assert "KeyError: '<b>missing'" in edited.banners.shown["fault"].text
    assert "Traceback" in edited.findChild(FaultNet).log_path.read_text()
    assert edited.files.save()
    edited.close()
    assert sys.excepthook is usual


def test_a_scanner_does_not_hide_anothers_change_from_save(edited, saved, monkeypatch):
    rename_on_disk(saved)
    hold(monkeypatch, "open", times=3)
    assert not edited.files.save()
    assert "Cream" in saved.read_text()


def test_opening_a_project_clears_away_what_a_killed_save_left(start_window, saved, monkeypatch):
    (leftover := leftovers.temporary_path(saved.parent)).touch()
    monkeypatch.setattr(leftovers, "_is_running", lambda process: False)
    assert start_window.files.open_path(saved)
    assert not leftover.exists()
