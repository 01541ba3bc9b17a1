import pytest

from lotwise import Project, result_to_json, solve
from lotwise.files.project import dumps, loads
from tests.support.cases import cases


@pytest.mark.parametrize("case", [case for case in cases() if case.plain], ids=repr)
def test_the_automatic_choice_gives_the_known_answer_and_a_saved_project_keeps_it(case):
    result = solve(case.scenario)
    case.check(result)
    if result.audit:
        again = loads(dumps(Project((case.scenario,), {case.scenario.name: result}))).results[case.scenario.name]
        assert result_to_json(again) | {"statistics": {}} == result_to_json(result) | {"statistics": {}}
