import os
import subprocess
import sys
from dataclasses import replace

import numpy as np
import pytest

from lotwise.cli import main
from lotwise.files.project import Project, load, save
from tests.support.build import single
from tests.support.tables import demand


@pytest.fixture
def project(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    save(Project((single([5, 7], {"cost": {"fixed": 10}}, holding_cost=1, name="<b>Milk"),)), "a.lotwise")
    return "a.lotwise"


def test_the_ending_picks_the_format(project, tmp_path):
    assert main(["export", project, "-o", "orders.CSV"]) == main(["export", project, "-o", "plan.xlsx"]) == 0
    assert (tmp_path / "orders.CSV").read_text("utf-8").splitlines()[1] == "<b>Milk,Dairy,Period 1,Period 1,12,,10"
    assert demand(tmp_path / "plan.xlsx") == {"<b>Milk": [5, 7]}


@pytest.mark.parametrize(
    ("flags", "ending"),
    [("", ",12,,10.5"), ("--decimal-mark comma", ";12;;10,5"), ("--delimiter semicolon", ";12;;10.5"),
     ("--delimiter ;", ";12;;10.5"), ("--decimal-mark comma --delimiter ,", ',12,,"10,5"')],
)  # fmt: skip
def test_the_delimiter_and_the_decimal_mark_are_chosen_apart(project, tmp_path, flags, ending):
    save(Project((single([5, 7], {"cost": {"fixed": 10.5}}, holding_cost=1),)), project)
    assert main(["export", project, "-o", "a.csv", *flags.split()]) == 0
    assert (tmp_path / "a.csv").read_text("utf-8").splitlines()[1].endswith(ending)


def test_a_word_is_no_delimiter(project, capsys):
    assert main(["export", project, "-o", "a.csv", "--delimiter", "dash"]) == 2
    assert "one character" in capsys.readouterr().err


def test_reports_and_charts_need_no_screen(project, tmp_path):
    script = (
        "from lotwise.cli import main\nfor end in 'pdf', 'png', 'svg': main(['export', 'a.lotwise', '-o', f'a.{end}'])"
    )
    screenless = {k: v for k, v in os.environ.items() if k not in ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM")}
    subprocess.run([sys.executable, "-c", script], env=screenless, check=True, timeout=120)
    assert (tmp_path / "a.pdf").read_bytes().startswith(b"%PDF")
    assert (tmp_path / "a.png").read_bytes().startswith(b"\x89PNG")
    assert "&lt;b&gt;Milk" in (tmp_path / "a.svg").read_text("utf-8")


@pytest.mark.parametrize(
    ("flags", "cause"),
    [("-o a.docx", "must end in"), ("-o a.png --item Milk", "Did you mean"), ("-o none/a.csv", "none"),
     ("-o a.lotwise --format csv", "replace the project")],
)  # fmt: skip
def test_bad_requests_get_a_message(project, capsys, flags, cause):
    assert main(["export", project, *flags.split()]) == 2
    assert cause in capsys.readouterr().err


def test_without_a_plan_nothing_is_written(project, tmp_path):
    save(Project((single([5, 7], {"lead_time": 1}),)), project)
    assert main(["export", project, "-o", "a.csv"]) == 1
    assert not (tmp_path / "a.csv").exists()


def test_orders_changed_by_hand_are_exported_as_the_window_does(project, tmp_path, capsys):
    save(replace(load(project), own_orders={"Base": {"<b>Milk": np.array([[5.0, 7.0]])}}), project)
    assert main(["export", project, "-o", "orders.csv"]) == 0
    assert [line.split(",")[4] for line in (tmp_path / "orders.csv").read_text("utf-8").splitlines()[1:]] == ["5", "7"]
    assert "Changed by hand" in capsys.readouterr().err
