import pytest

from lotwise.model import stack


@pytest.mark.parametrize(
    ("rows", "table"),
    [
        ([None, None], [[7, 7], [7, 7]]),
        ([1, 2.5], [[1, 1], [2.5, 2.5]]),
        ([1, None], [[1, 1], [7, 7]]),
        ([(1, 2.5), (3, 4)], [[1, 2.5], [3, 4]]),
        ([(1, None), (3, 4)], [[1, 7], [3, 4]]),
        ([None, (1, None), 5, (3, 4)], [[7, 7], [1, 7], [5, 5], [3, 4]]),
    ],
)
def test_series_of_any_form_stack_into_one_table(rows, table):
    assert stack(rows, 2, absent=7).tolist() == table
