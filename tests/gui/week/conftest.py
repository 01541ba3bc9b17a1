import pytest

from tests.support.weekly_round import set_day


@pytest.fixture(autouse=True)
def on_monday(monkeypatch):
    set_day(monkeypatch, 0)
