"""Whatever its language, a table is read rightly or asked about, and never misread."""

import random

import pytest

from lotwise.files.tables.choices import Choices, Question
from lotwise.files.tables.reading import Reading
from lotwise.files.tables.sources.source import TextSource
from tests.support.random_tables import MONTHS, SHAPES, WARES, nonsense
from tests.support.tables import demand

TABLES = 60


def totals_or_question(text):
    try:
        return {name: sum(series) for name, series in demand(text).items()}
    except Question as question:
        assert question.answers
        return question


@pytest.mark.parametrize("shape", SHAPES)
@pytest.mark.parametrize("periods_too", [False, True])
def test_a_table_with_unknown_headings_is_read_rightly_or_asked_about(shape, periods_too):
    for seed in range(TABLES):
        table = shape(draw := random.Random(seed))
        renamed = {heading: nonsense(draw) for heading in table.columns if periods_too or heading not in MONTHS}
        outcome = totals_or_question(text := table.text(renamed))
        expected = {renamed.get(name, name) if name in WARES else name: total for name, total in table.totals.items()}
        assert isinstance(outcome, Question) or outcome == expected, text


@pytest.mark.parametrize("shape", SHAPES)
def test_with_known_headings_only_kinds_of_rows_and_other_measures_are_asked_about(shape):
    for seed in range(TABLES):
        table = shape(random.Random(seed))
        outcome = totals_or_question(table.text())
        if isinstance(outcome, Question):
            assert table.columns.keys() & {"Type", "Revenue", "Price", "Weekend", "Temperature"}, table.text()
        else:
            assert outcome == table.totals, table.text()


@pytest.mark.parametrize("shape", SHAPES)
def test_every_answer_that_is_offered_settles_its_question(shape):
    for seed in range(TABLES // 4):
        table = shape(draw := random.Random(seed))
        source = TextSource("Table", table.text({heading: nonsense(draw) for heading in table.columns}))
        (reading := Reading(source, Choices(), picks={})).read()
        for question in list(reading.answers)[:1]:
            for answer in question.answers:
                (answered := Reading(source, answer.applied_to(Choices()), picks={})).read()
                assert question.problem not in [each.problem for each in answered.answers]
