import gc
import json
import os
import random
from pathlib import Path

import pytest

import lotwise
from lotwise.files import saved_plan
from lotwise.files.project import Project, dumps, load, loads, save
from lotwise.files.versions import ADDED_IN_VERSION_2
from lotwise.model import InputError, limits
from lotwise.model.paths import replace_at
from lotwise.solving import solve
from tests.support.build import item, scenario
from tests.support.cases import cases
from tests.support.mixed_plans import mixed_result

SAMPLES = Path(__file__).parents[2] / "samples"


@pytest.fixture(scope="module")
def project():
    base = scenario(item([10, 0, 30.5], {"cost": {"fixed": 50}}, "Crème", holding_cost=1, backlog_cost=0.1))
    return Project((base,), {"Base": solve(base)})


def refusal(data):
    with pytest.raises(InputError) as caught:
        loads(data)
    return str(caught.value)


def test_every_case_is_the_same_after_saving():
    everything = Project(tuple(case.scenario for case in cases()))
    assert loads(dumps(everything)) == everything


def test_the_last_plan_comes_back_with_its_proof(project, tmp_path):
    save(project, tmp_path / "a.lotwise")
    again = load(tmp_path / "a.lotwise")
    assert lotwise.result_to_json(again.results["Base"]) == lotwise.result_to_json(project.results["Base"])
    assert dumps(again) == dumps(project)
    assert [path.name for path in tmp_path.iterdir()] == ["a.lotwise"]


def test_items_of_every_shape_get_their_own_plans_back():
    result = mixed_result()
    again = loads(dumps(Project((result.scenario,), {"Base": result})))
    assert lotwise.result_to_json(again.results["Base"])["items"] == lotwise.result_to_json(result)["items"]


@pytest.mark.parametrize(("column", "value"), [("supplier", 1), ("supplier", -1), ("placed", 0), ("placed", 5)])
def test_a_saved_order_cannot_stray_into_another_items_plan(column, value):
    result = mixed_result()
    document = json.loads(dumps(Project((result.scenario,), {"Base": result})))
    document["scenarios"][0]["last_plan"]["items"][1]["orders"][column][0] = value
    assert "it is damaged" in loads(json.dumps(document)).notices[0]


@pytest.mark.parametrize("enabled", [True, False])
def test_a_refusal_leaves_the_garbage_collector_as_it_was(enabled):
    before, switch = gc.isenabled(), {True: gc.enable, False: gc.disable}
    switch[enabled]()
    try:
        assert refusal("[]") and gc.isenabled() == enabled
    finally:
        switch[before]()


def test_a_cost_edited_outside_voids_the_proof_and_reprices_the_plan(project):
    result = loads(dumps(project).replace('"fixed": 50', '"fixed": 60')).results["Base"]
    assert (result.status, result.bound, result.cost) == ("feasible", None, project.results["Base"].cost + 10)


def test_a_plan_that_no_longer_fits_is_set_aside_and_said_so(project):
    again = loads(dumps(project).replace("[10, 0, 30.5]", "[10, 4, 30.5]"))
    assert not again.results
    assert "Crème, period 2: 4 short" in again.notices[0]


@pytest.mark.logs_errors
def test_a_fault_in_the_audit_is_logged_and_not_blamed_on_the_file(project, monkeypatch, caplog):
    text = dumps(project)
    monkeypatch.setattr(saved_plan, "audit", lambda scenario, plan: [][0])
    (notice,) = loads(text).notices
    assert "a fault in Lotwise" in notice
    assert "IndexError" in caplog.text


def test_a_false_proof_saved_by_the_first_release_is_withdrawn_and_its_plan_kept():
    opened = load(SAMPLES / "version-1-false-proofs.lotwise")
    assert [result.status for result in opened.results.values()] == ["feasible"] * 4
    assert ["Solve it again" in notice for notice in opened.notices] == [True] * 4
    for case in cases("false-proofs")[1:]:
        result = solve(case.scenario, lotwise.Options(previous=opened.results[case.scenario.name]))
        case.check(result)
        again = loads(dumps(Project((case.scenario,), {case.scenario.name: result})))
        assert (again.results[case.scenario.name].status, again.notices) == ("optimal", ())


def test_a_plan_from_before_an_edit_is_saved_without_its_proof(project):
    edited = replace_at(project.scenarios[0], ("items", 0, "backlog_cost"), 100)
    assert loads(dumps(Project((edited,), project.results))).results["Base"].status == "feasible"


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"])
def test_a_project_opens_however_notepad_saved_it(project, encoding):
    again = loads(dumps(project).replace("\n", "\r\n").encode(encoding))
    assert again == project
    assert again.results["Base"].status == "optimal"
    assert bool(again.notices) == (encoding == "cp1252")


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ('{"version": 999, "anything": 1}', "newer version of Lotwise"),
        ("", "empty"),
        ("Part,Jan\n1,2", "import it"),
        ('// Mine\n{"scenarios": []}', "Line 1, column 1: a project file has no comments"),
        ("[]", "A project is an object"),
        ('{"version": 1, "scenario": []}', 'Did you mean "scenarios"?'),
        ('{"version": 1, "scenarios": []}', "at least one"),
        ('{"version": 1,\n"scenarios": [1,]}', "Line 2, column 17: remove the comma"),
        ('{"version": 1, "scenarios": [{"na', "ends too early"),
        ("{“version”: 1}", "straight double quotation marks"),
        ('{"version": 1, "version": 1}', "given twice"),
        pytest.param("[" * 33 + "]" * 33, "32 levels", id="deep"),
        pytest.param("[" * 100_000, "32 levels", id="very deep"),
        pytest.param('{"version": ' + "9" * 5000 + "}", "thousands of digits", id="long number"),
    ],
)
def test_a_file_that_is_no_project_says_why(text, expected):
    assert expected in refusal(text)


def test_one_broken_byte_spoils_no_other_name():
    sound = dumps(Project((scenario(item([1], name="Crème brûlée")),))).encode()
    again = loads(sound.replace(b"Base", b"Ba\xffse"))
    assert (again.scenarios[0].items[0].name, again.scenarios[0].name) == ("Crème brûlée", "Ba\ufffdse")
    assert "broken characters" in again.notices[0]


@pytest.mark.parametrize("name", ["[" * 50, '\\"' + "[" * 50, "\\n" + "{" * 50, "[" * 50 + "\\"])
def test_brackets_in_a_name_are_not_nesting(name):
    named = Project((scenario(item([1], name=name)),))
    assert loads(dumps(named)) == named


def test_a_file_past_the_limit_is_refused_unread(tmp_path):
    with (tmp_path / "big.lotwise").open("wb") as file:
        file.truncate(limits.FILE_BYTES + 1)
    with pytest.raises(InputError, match="256 MB"):
        load(tmp_path / "big.lotwise")


def test_plans_give_way_when_the_file_would_be_too_large_to_open(project, monkeypatch):
    monkeypatch.setattr(limits, "FILE_BYTES", len(dumps(project)) - 1)
    assert "last_plan" not in dumps(project)


def test_a_failed_save_leaves_the_old_file(project, tmp_path, monkeypatch):
    def full_disk(descriptor):
        raise OSError(28, "No space left on device")

    (path := tmp_path / "a.lotwise").write_text("old")
    monkeypatch.setattr(os, "fsync", full_disk)
    with pytest.raises(OSError, match="No space"):
        save(project, path)
    assert [(each.name, each.read_text()) for each in tmp_path.iterdir()] == [("a.lotwise", "old")]


def places(node):
    for key in node if isinstance(node, dict) else range(len(node)) if isinstance(node, list) else ():
        yield node, key
        yield from places(node[key])


def test_any_damage_gives_a_project_or_a_message():
    text, draw, refused = (SAMPLES / "version-1.lotwise").read_text("utf-8"), random.Random(1), 0
    junk = [None, True, -1, 0, 0.5, 1e308, 10**30, "x", "", [], {}, [[]], [None], {"x": 1}, float("nan"), [1e300] * 4]
    for attempt in range(250):
        document = json.loads(text)
        parent, key = draw.choice(list(places(document)))
        parent[key] = draw.choice(junk)
        cut = draw.randrange(len(text))
        scrambled = text[:cut].encode() + draw.randbytes(draw.randint(0, 3)) + text[cut + draw.randint(0, 9) :].encode()
        try:
            assert loads(json.dumps(document) if attempt % 4 else scrambled).scenarios
        except InputError:
            refused += 1
    assert 50 < refused < 250


def test_the_sample_of_version_1_opens_whole():
    text = (SAMPLES / "version-1.lotwise").read_text("utf-8")
    opened, saved = loads(text), json.loads(text)["scenarios"]
    assert not opened.notices
    for each, data in zip(opened.scenarios, saved, strict=True):
        proof, own_orders = data.pop("last_plan")["proof"], data.pop("own_orders", {})
        assert {name: orders.tolist() for name, orders in opened.own_orders[each.name].items()} == own_orders
        assert each.to_json() == data
        assert opened.results[each.name].status == "optimal"
        assert opened.results[each.name].audit.net_cost == pytest.approx(proof["net_cost"])


def test_the_sample_of_version_2_opens_whole():
    text = (SAMPLES / "version-2.lotwise").read_text("utf-8")
    opened = loads(text)
    assert (json.loads(dumps(opened)), opened.notices) == (json.loads(text), ())
    assert [each.answers.item for each in opened.imports] == [None, ("Product", "Size")]
    week = opened.results["Monday"]
    assert (week.status, week.short, week.outside_limits, week.cost) == ("optimal", 8, 4, pytest.approx(273.2))
    assert all(f'"{name}"' in text for names in ADDED_IN_VERSION_2.values() for name in names)


def test_damaged_answers_to_imports_cost_only_themselves():
    text = (SAMPLES / "version-2.lotwise").read_text("utf-8")
    opened = loads(text.replace('"lead_time", "column"', '"lead", "column"'))
    assert (opened.scenarios, opened.imports) == (loads(text).scenarios, ())
    assert "earlier imports were set aside" in opened.notices[0]
