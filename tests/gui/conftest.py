import pytest
from PySide6.QtCore import QEvent, QLocale

from lotwise.model.wording import Notation, use_notation
from lotwise_gui import settings
from lotwise_gui.background import runner
from lotwise_gui.background.responsiveness import kept_fluid


@pytest.fixture(autouse=True)
def own_settings(qapp, tmp_path):
    """No test touches the user's settings or recovery files, or depends on their locale."""
    QLocale.setDefault(QLocale("en_GB"))
    with settings.kept_in(tmp_path / "settings"), kept_fluid():
        yield
        assert runner.stop_all(wait_seconds=30), "a background job outlived its test"
    use_notation(Notation())


@pytest.fixture
def hidden_window(qapp, own_settings):
    from lotwise_gui.main_window import MainWindow

    window = MainWindow()
    window.build()
    window.resize(1280, 720)
    yield window
    window.files.ask_to_save = lambda: False
    window.close()
    window.deleteLater()
    qapp.sendPostedEvents(None, QEvent.Type.DeferredDelete)


def brought_forward(window, qtbot):
    with qtbot.waitActive(window, timeout=30_000):
        window.show()
        window.activateWindow()
    return window


@pytest.fixture
def start_window(hidden_window, qtbot):
    """The main window on its start page."""
    return brought_forward(hidden_window, qtbot)


@pytest.fixture
def window(hidden_window, qtbot):
    """The main window on a blank project."""
    hidden_window.files.new()
    return brought_forward(hidden_window, qtbot)
