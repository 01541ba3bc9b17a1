import pytest

from lotwise.files.project import Project, save
from tests.support.build import single


@pytest.fixture
def saved(tmp_path):
    path = tmp_path / "Dairy.lotwise"
    save(Project((single([1, 2, 3], {"cost": {"fixed": 5}}, holding_cost=1),)), path)
    return path


@pytest.fixture
def edited(start_window, saved):
    """The window on a saved project, with one change that is not saved."""
    start_window.files.open_path(saved)
    start_window.document.edit_item(("demand",), [7, 8, 9], "Change demand")
    return start_window
