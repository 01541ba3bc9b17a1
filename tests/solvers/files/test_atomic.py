"""Saving on unfriendly drives. What only Windows does is simulated."""

import errno
import os
import re
import stat
import struct
import subprocess
import sys
from pathlib import Path

import pytest

from lotwise.files import leftovers
from lotwise.files.atomic import write_atomically
from lotwise.files.symlinks import same_file
from lotwise.files.text import read_bytes
from tests.support.scanner import hold

ROOT = Path(__file__).parents[3]
not_on_windows = pytest.mark.skipif(sys.platform == "win32", reason="needs Unix's links or permissions")


@pytest.fixture
def path(tmp_path):
    (path := tmp_path / "Dairy.lotwise").write_bytes(b"old")
    return path


def contents(folder):
    return {each.name: each.read_bytes() for each in folder.iterdir()}


@pytest.mark.parametrize("operation", ["replace", "stat"])
def test_a_save_outlasts_a_scanner(path, monkeypatch, operation):
    hold(monkeypatch, operation, times=5)
    write_atomically(path, b"new")
    assert contents(path.parent) == {path.name: b"new"}


def test_so_does_reading(path, monkeypatch):
    hold(monkeypatch, "open", times=5)
    assert read_bytes(path, 10) == b"old"


def test_a_file_that_stays_held_is_reported_and_nothing_is_left_beside_it(path, monkeypatch):
    hold(monkeypatch, "replace", times=1000)
    hold(monkeypatch, "unlink", times=2)
    with pytest.raises(PermissionError) as caught:
        write_atomically(path, b"new")
    assert (caught.value.filename, contents(path.parent)) == (str(path), {path.name: b"old"})


@not_on_windows
def test_a_link_stays_a_link_on_a_drive_that_cannot_resolve_paths(path, monkeypatch):
    def unrecognised(*_, **__):
        raise OSError(errno.EINVAL, "The volume does not contain a recognized file system")

    (link := path.with_name("link")).symlink_to(path.name)
    with monkeypatch.context() as drive:
        drive.setattr(os.path, "realpath", unrecognised)
        write_atomically(link, b"new")
    assert link.is_symlink() and path.read_bytes() == b"new"


def test_nothing_in_the_product_resolves_a_path():
    sources = [source for package in ("solvers", "gui", "resources") for source in (ROOT / package).rglob("*.py")]
    assert sources
    assert [each.name for each in sources if re.search(r"\.resolve\(|realpath\(", each.read_text("utf-8"))] == []


def test_a_drive_that_cannot_be_flushed_is_saved_to(path, monkeypatch):
    def unsupported(_):
        raise OSError(errno.EINVAL, "Invalid argument")

    monkeypatch.setattr(os, "fsync", unsupported)
    write_atomically(path, b"new")
    assert path.read_bytes() == b"new"


def test_files_are_told_apart_on_a_drive_that_does_not_number_them(path, monkeypatch):
    (other := path.with_name("orders.csv")).touch()
    monkeypatch.setattr(Path, "stat", lambda *_, **__: os.stat_result((stat.S_IFREG, *[0] * 9)))
    assert not same_file(path, other)
    assert same_file(path, path.parent / ".." / path.parent.name / path.name)


@not_on_windows
@pytest.mark.parametrize("mode", [0o600, 0o666], ids=oct)
def test_the_new_contents_never_have_other_permissions_than_the_old(path, monkeypatch, mode):
    owner = (1234, 5678) if os.getuid() == 0 else (os.getuid(), os.getgroups()[-1])
    os.chown(path, *owner)
    path.chmod(mode)
    seen = []
    monkeypatch.setattr(os, "fsync", lambda descriptor: seen.append(os.fstat(descriptor)))
    write_atomically(path, b"new")
    assert [(stat.S_IMODE(s.st_mode), s.st_uid, s.st_gid) for s in (*seen, path.stat())] == [(mode, *owner)] * 2


@pytest.mark.skipif(sys.platform != "linux", reason="Linux's form of the list")
def test_a_colleague_on_the_access_list_stays_on_it(path):
    attribute, anyone = "system.posix_acl_access", 0xFFFFFFFF
    entries = [(1, 6, anyone), (2, 6, 1234), (4, 0, anyone), (16, 6, anyone), (32, 0, anyone)]
    access_list = struct.pack("<I", 2) + b"".join(struct.pack("<HHI", *entry) for entry in entries)
    try:
        os.setxattr(path, attribute, access_list)
    except OSError:
        pytest.skip("this drive has no access lists")
    write_atomically(path, b"new")
    assert os.getxattr(path, attribute) == access_list


HALFWAY_THROUGH_A_SAVE = """
import os, pathlib, sys
from lotwise.files.atomic import write_atomically

os.replace = lambda *_: (print(flush=True), sys.stdin.read(), os._exit(1))
write_atomically(pathlib.Path(sys.argv[1]), b"theirs")
"""


def test_a_save_clears_away_what_a_dead_one_left_but_not_what_a_live_one_writes(path):
    command = [sys.executable, "-c", HALFWAY_THROUGH_A_SAVE, path.with_name("Other.lotwise")]
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE) as saving:
        saving.stdout.readline()
        write_atomically(path, b"new")
        assert sorted(contents(path.parent).values()) == [b"new", b"theirs"]
    assert len(contents(path.parent)) == 2
    write_atomically(path, b"newer")
    assert contents(path.parent) == {path.name: b"newer"}


def test_another_computers_file_is_left_for_a_day_and_another_programs_for_good(tmp_path, monkeypatch):
    with monkeypatch.context() as elsewhere:
        elsewhere.setattr("socket.gethostname", lambda: "a colleague's")
        fresh, old = leftovers.temporary_path(tmp_path), leftovers.temporary_path(tmp_path)
    not_ours = [tmp_path / name for name in (".Dairy.lotwise.0123abcd.tmp", ".lotwise-notes.tmp", f"{old.name}.bak")]
    fresh.touch()
    for each in (old, *not_ours):
        each.touch()
        os.utime(each, (1e9, 1e9))
    leftovers.remove_leftovers(tmp_path)
    assert set(tmp_path.iterdir()) == {fresh, *not_ours}
