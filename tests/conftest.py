import logging
import os

import pytest
from hypothesis import HealthCheck, settings

os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
if "WINDIR" in os.environ:  # On Windows, the offscreen platform has only the fonts that it is shown.
    os.environ.setdefault("QT_QPA_FONTDIR", os.environ["WINDIR"] + "/Fonts")

settings.register_profile("seeded", derandomize=True, deadline=None, database=None, suppress_health_check=HealthCheck)
settings.load_profile("seeded")


def pytest_configure(config):
    config.addinivalue_line("markers", "logs_errors: the test provokes a fault that Lotwise logs and survives")


@pytest.fixture(autouse=True)
def no_fault_goes_unnoticed(request, caplog):
    """The engine survives a faulty method by trying the next one, which would hide the fault from a test."""
    yield
    errors = [record.getMessage() for record in caplog.get_records("call") if record.levelno >= logging.ERROR]
    assert request.node.get_closest_marker("logs_errors") or not errors, errors
