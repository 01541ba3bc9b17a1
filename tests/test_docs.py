"""The manual's examples run, and its links and lists are complete."""

import re
import shlex
from pathlib import Path

import pytest
import xlsxwriter

import lotwise
from lotwise import model
from lotwise.cli import main
from lotwise.files.project import loads
from lotwise.model.record import Record, declared_fields
from tests.support.build import item, scenario, single

ROOT = Path(__file__).parents[1]
PAGES = {
    path.relative_to(ROOT).as_posix(): path.read_text("utf-8")
    for path in [ROOT / "README.md", *(ROOT / "docs").rglob("*.md")]
}


def blocks(language, pages=PAGES):
    return [block for name in pages for block in re.findall(rf"^```{language}\n(.*?)^```", PAGES[name], re.M | re.S)]


@pytest.mark.parametrize("code", blocks("python"), ids=lambda code: "python")
def test_python_examples_run(code, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    assert "assert" in code
    exec(code, {})


def test_the_example_file_has_the_known_optimum():
    (text,) = blocks("json", ["docs/model.md"])
    assert lotwise.solve(loads(text).scenarios[0]).cost == 1380


def test_every_link_leads_somewhere():
    broken = []
    for name, text in PAGES.items():
        for target, anchor in re.findall(r"\]\(([^)#:]*)(?:#([^)]*))?\)", text):
            path = (ROOT / name).parent / target if target else ROOT / name
            headings = re.findall(r"^#+ (.*)", path.read_text("utf-8"), re.M) if anchor and path.exists() else []
            anchors = {re.sub(r"[^\w\- ]", "", heading.lower()).replace(" ", "-") for heading in headings}
            if not path.exists() or (anchor and anchor not in anchors):
                broken.append((name, target, anchor))
    assert broken == []


def test_every_field_is_in_the_manual():
    records = [kind for kind in vars(model).values() if isinstance(kind, type) and issubclass(kind, Record)]
    fields = {record.spellings.get(name, name) for record in records for name in declared_fields(record)}
    assert fields - set(re.findall(r"\w+", " ".join(re.findall(r"`([^`\n]+)`", PAGES["docs/model.md"])))) == set()


def test_every_method_is_in_the_manual():
    manual = " ".join(PAGES.values())
    assert [fit.name for fit in lotwise.list_methods(single([1])) if f"`{fit.name}`" not in manual] == []


def test_the_public_names_exist_and_are_in_the_manual():
    assert all(getattr(lotwise, name) and f"`{name}" in PAGES["docs/api.md"] for name in lotwise.__all__)


COMMANDS = [line for text in PAGES.values() for line in re.findall(r"^(?:\.venv/bin/)?lotwise (\w.*)", text, re.M)]
TABLES = {
    "till.csv": "Date,Item\n2026-03-02,Milk\n2026-03-02,Milk\n2026-03-10,Milk\n",
    "ledger.csv": "Date,Item,Type,Qty\n2026-01-05,Milk,Issue,4\n2026-01-13,Milk,Receipt,50\n",
    "items.csv": "Item,Unit cost,Wait\nMilk,2,1\n",
}


@pytest.mark.parametrize("command", COMMANDS)
def test_command_line_examples_run(command, tmp_path, monkeypatch, qapp):
    monkeypatch.chdir(tmp_path)
    words = shlex.split(command, comments=True)
    supplier, shared = {"cost": {"fixed": 50}}, {}
    if "line.lotwise" in words:
        supplier["uses"], shared = {"Line": {"unit": 1}}, {"resources": [{"name": "Line", "capacity": 40}]}
    items = [item([10, 20, 5], supplier, name, holding_cost=1) for name in ("Milk", "Cream")]
    project = lotwise.Project(tuple(scenario(*items, name=name, **shared) for name in ("Base", "Peak")))
    if "/" in words[1]:
        words[1] = str(ROOT / words[1])
    elif words[1].endswith(".lotwise"):
        lotwise.save(project, words[1])
    elif words[1].endswith(".xlsx"):
        with xlsxwriter.Workbook(words[1]) as book:
            sheet = book.add_worksheet()
            sheet.write_row(0, 0, ["Item", "Week 1", "Week 2"])
            sheet.write_row(1, 0, ["Milk", 10, 20])
    else:
        Path(words[1]).write_text(TABLES[words[1]])
        lotwise.save(lotwise.Project(project.scenarios[:1]), "plan.lotwise")
    assert main(words) == 0
    assert "-o" not in words or Path(words[words.index("-o") + 1]).stat().st_size
