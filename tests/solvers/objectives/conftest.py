import pytest

from lotwise.engine import worker_process


@pytest.fixture
def in_process(monkeypatch):
    """Slow methods run in this process, which spares many small solves the trip to a worker."""
    monkeypatch.setattr(worker_process, "is_worker", True)
