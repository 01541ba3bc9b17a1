import io
import json
import subprocess
import sys

import pytest

from lotwise.cli import main, progress
from lotwise.files.project import Project, save
from tests.support.build import item, scenario

CAPS = item([500, 900], {"cost": {"fixed": 3000}, "lead_time": 1}, "Cap", holding_cost=1, opening_stock=600)


@pytest.fixture
def path(tmp_path):
    late = scenario({**CAPS, "opening_stock": 1}, name="Late")
    save(Project((scenario(CAPS, period_unit="week"), late)), tmp_path / "caps.lotwise")
    return str(tmp_path / "caps.lotwise")


def test_json_has_the_documented_shape(path, capsys):
    assert main(["solve", path, "--json", "--scenario", "Base"]) == 0
    (printed,) = json.loads(capsys.readouterr().out)["scenarios"]
    assert printed.pop("seconds") > 0
    parts = dict.fromkeys(["purchase", "backlog", "lost_sales", "disposal", "transfer", "insertion"], 0)
    assert printed == {
        "name": "Base", "status": "optimal", "method": "wagner-whitin", "cost": 3100, "revenue": 0, "bound": 3100,
        "satisfaction": None, "budget": None, "message": None, "statistics": {}, "resources": [], "goals": [],
        "short": 0, "outside_limits": 0,
        "costs": {"ordering": 3000, "holding": 100, **parts},
        "items": [{
            "name": "Cap", "demand": [500, 900], "prices": None, "transfers": [],
            "lots": [
                {"supplier": None, "placed": None, "arrives": 1, "quantity": 600},
                {"supplier": "Dairy", "placed": 1, "arrives": 2, "quantity": 800},
            ],
            "deliveries": [
                {"lot": 0, "period": 1, "for_period": 1, "quantity": 500},
                {"lot": 0, "period": 2, "for_period": 2, "quantity": 100},
                {"lot": 1, "period": 2, "for_period": 2, "quantity": 800},
            ],
        }],
    }  # fmt: skip


def test_json_has_an_entry_for_each_scenario(path, capsys):
    assert main(["solve", path, "--json"]) == 1
    assert [len(entry["items"]) for entry in json.loads(capsys.readouterr().out)["scenarios"]] == [1, 0]


def test_a_method_that_declines_a_later_scenario_prints_nothing(tmp_path, capsys):
    save(Project((scenario(CAPS), scenario(item([1], {"pack_size": 6}), name="Packs"))), tmp_path / "a.lotwise")
    assert main(["solve", str(tmp_path / "a.lotwise"), "--json", "--method", "wagner-whitin"]) == 2
    assert capsys.readouterr().out == ""


def test_the_table_lists_orders_and_a_scenario_without_a_plan_exits_1(path, capsys):
    assert main(["solve", path]) == 1
    lines = [" ".join(line.split()) for line in capsys.readouterr().out.splitlines()]
    assert {"Total cost 3,100.00", "Cap Dairy week 1 week 2 800", "Late: no plan is possible"} <= set(lines)


@pytest.mark.parametrize(
    ("flags", "expected"),
    [
        (["--scenario", "Bass"], 'Did you mean "Base"?'),
        (["--method", "wagner-within"], 'Did you mean "wagner-whitin"?'),
        (["--method", "single-price"], "does not apply. It is for an item with a single price."),
    ],
)
def test_bad_input_exits_2_with_a_message(path, capsys, flags, expected):
    assert main(["solve", path, "--json", *flags]) == 2
    printed = capsys.readouterr()
    assert (printed.out, expected in printed.err) == ("", True)


def test_a_missing_file_exits_2(tmp_path, capsys):
    assert main(["solve", str(tmp_path / "none.lotwise")]) == 2
    assert "There is no file" in capsys.readouterr().err


@pytest.mark.parametrize("value", ["-1", "nan", "soon"])
def test_a_bad_time_limit_exits_2(path, value):
    with pytest.raises(SystemExit, match="2"):
        main(["solve", path, f"--time-limit={value}"])


def test_methods_lists_those_that_apply(path, capsys):
    assert main(["methods", path, "--json"]) == 0
    methods = json.loads(capsys.readouterr().out)["scenarios"][0]["methods"]
    assert {"name": "wagner-whitin", "exact": True} in methods
    assert {"name": "lot-for-lot", "exact": False} in methods
    assert "single-price" not in [method["name"] for method in methods]


def test_a_terminal_gets_a_progress_bar(path, monkeypatch):
    terminal = io.StringIO()
    terminal.isatty = lambda: True
    monkeypatch.setattr(sys, "stderr", terminal)
    monkeypatch.setattr(progress, "QUIET_SECONDS", 0)
    main(["solve", path, "--scenario", "Base"])
    assert "] 0 s  Looking for a first plan" in terminal.getvalue()


def test_solving_loads_no_qt(path):
    code = "import sys; from lotwise.cli import main; main(sys.argv[1:]); sys.exit('PySide6' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code, "solve", path], capture_output=True).returncode == 0
