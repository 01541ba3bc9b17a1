import pytest
from PySide6.QtCore import QEvent, QLocale

from lotwise_gui import background, settings
from lotwise_gui.responsiveness import kept_fluid


@pytest.fixture(autouse=True)
def own_settings(qapp, tmp_path):
    """No test touches the user's settings or recovery files, or depends on their locale."""
    QLocale.setDefault(QLocale("en_GB"))
    with settings.kept_in(tmp_path / "settings"), kept_fluid():
        yield
        assert background.stop_all(wait_seconds=30), "a background job outlived its test"


@pytest.fixture
def start_window(qapp, qtbot, own_settings):
    """The main window on its start page."""
    from lotwise_gui.window.main_window import MainWindow

    window = MainWindow()
    window.resize(1280, 720)
    with qtbot.waitActive(window):
        window.show()
        window.activateWindow()
    yield window
    window.files.ask_to_save = lambda: False
    window.close()
    window.deleteLater()
    qapp.sendPostedEvents(None, QEvent.Type.DeferredDelete)


@pytest.fixture
def window(start_window):
    """The main window on a blank project."""
    start_window.files.new()
    return start_window
