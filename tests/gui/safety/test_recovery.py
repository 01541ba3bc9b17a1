import os
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
from PySide6.QtCore import QLockFile

from lotwise.files.project import load
from lotwise_gui.safety.autosave import Autosave
from lotwise_gui.safety.recovery_copy import RecoveryCopy
from lotwise_gui.self_test.checks import wait_until
from tests.support.scanner import hold

ROOT = Path(__file__).parents[3]


def offers(window):
    return [banner for key, banner in window.banners.shown.items() if key.startswith("recovery")]


def abandon(window, **damaged):
    """Leaves a copy of the window's work as a crash would. `damaged` gives other contents to files, by ending."""
    autosave = window.findChild(Autosave)
    autosave.write_now().result()
    for ending in (".lotwise", ".json"):
        (autosave.folder / f"crashed{ending}").write_bytes(autosave.copy.path.with_suffix(ending).read_bytes())
    for ending, contents in damaged.items():
        (autosave.folder / f"crashed.{ending}").write_bytes(contents)
    window.files.ask_to_save = lambda: False
    window.files.close()
    window.started.emit()
    return autosave.folder / "crashed.lotwise"


@pytest.mark.parametrize("moment", ["editing", "saving"])
def test_a_killed_window_leaves_the_file_whole_and_the_work_recoverable(start_window, tmp_path, saved, moment):
    before = saved.read_bytes()
    command = [sys.executable, ROOT / "tests/support/crashing_window.py", tmp_path / "settings", saved, moment]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as victim:
        try:
            assert victim.stdout.readline() == "now\n"
            assert not list(RecoveryCopy.abandoned(start_window.findChild(Autosave).folder)), "its window still lives"
        finally:
            victim.kill()
    assert saved.read_bytes() == before

    start_window.started.emit()
    (offer,) = offers(start_window)
    offer.buttons["Recover"].click()
    document = start_window.document
    assert (document.item.demand, document.path, document.modified) == ((7, 8, 9), saved, True)
    assert start_window.files.save()
    assert load(saved).scenarios[0].items[0].demand == (7, 8, 9)
    assert not list(saved.parent.glob("*.tmp"))
    wait_until(lambda: not list(start_window.findChild(Autosave).folder.iterdir()), seconds=20)


@pytest.mark.parametrize(
    "damaged",
    [
        {"lock": b""},
        {"lock": bytes(60), "json": bytes(60)},
        {"lock": b"\xff\xfe garbage\n", "json": b'{"title": 5, "path": 5}'},
        {"lock": b"%d\n" % os.getpid()},
        {"lock": b"99\nlotwise\nthe computer's former name\n"},
    ],
    ids=["empty", "zeros", "garbage", "cut short", "renamed computer"],
)
def test_work_is_offered_whatever_a_power_cut_left_in_its_lock_and_note(edited, damaged):
    copy = abandon(edited, **damaged)
    assert not list(RecoveryCopy.abandoned(copy.parent)), "a second window must not offer it too"
    offers(edited)[0].buttons["Recover"].click()
    assert edited.document.item.demand == (7, 8, 9)


def test_a_copy_that_its_window_removes_during_the_search_is_not_abandoned(tmp_path):
    (tmp_path / "a.lotwise").touch()
    (tmp_path / "b.lotwise").touch()
    search = RecoveryCopy.abandoned(tmp_path)
    first = next(search)
    (tmp_path / "b.lotwise").unlink()
    assert (first.path.name, list(search), (tmp_path / "b.lock").exists()) == ("a.lotwise", [], False)


def test_work_is_offered_when_there_is_no_room_for_a_lock(edited, monkeypatch):
    monkeypatch.setattr(QLockFile, "tryLock", lambda *_: False)
    monkeypatch.setattr(QLockFile, "error", lambda _: QLockFile.LockError.UnknownError)
    abandon(edited)
    assert "recovery-crashed" in edited.banners.shown


@pytest.mark.parametrize("refusals", [0, 3])
def test_a_window_that_closes_properly_leaves_nothing(edited, monkeypatch, refusals):
    autosave = edited.findChild(Autosave)
    autosave.write_now()
    hold(monkeypatch, "unlink", refusals)
    edited.files.ask_to_save = lambda: False
    edited.close()
    assert not list(autosave.folder.glob("*"))


def test_orders_changed_by_hand_are_recovered_too(edited):
    edited.document.set_own_orders(np.array([[24.0, 0, 0]]), "Move order")
    abandon(edited)
    offers(edited)[0].buttons["Recover"].click()
    assert edited.document.own_orders["Milk"].tolist() == [[24, 0, 0]]


def test_recovered_work_does_not_overwrite_a_file_that_changed_meanwhile(edited, saved):
    abandon(edited)
    saved.write_text(saved.read_text().replace("Milk", "Cream"))
    offers(edited)[0].buttons["Recover"].click()
    assert not edited.files.save()
    assert "Cream" in saved.read_text()


def test_a_damaged_copy_is_explained_and_kept_until_it_is_discarded(edited):
    copy = abandon(edited)
    copy.write_text("{")
    offers(edited)[0].buttons["Recover"].click()
    assert "cannot be opened" in offers(edited)[0].text
    assert copy.exists()
    offers(edited)[0].buttons["Discard"].click()
    assert not copy.exists()


def test_the_planner_is_told_when_no_copy_can_be_kept(window):
    folder = window.findChild(Autosave).folder
    folder.parent.mkdir(parents=True, exist_ok=True)
    folder.write_text("a file in the folder's place")
    window.document.edit_item(("demand",), 5, "Change demand")
    wait_until(lambda: "autosave" in window.banners.shown, seconds=20)
    assert "Save your work often" in window.banners.shown["autosave"].text
