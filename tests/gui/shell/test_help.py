import re

from PySide6.QtCore import QUrl
from PySide6.QtGui import QTextDocument, QTextTable
from PySide6.QtWidgets import QApplication

from lotwise_gui.dialogs.help import show_help


def test_help_starts_with_a_first_plan_and_lists_only_the_users_pages(start_window):
    viewer = show_help(start_window)
    names = [page.path.name for page in viewer.pages]
    assert viewer.page.toPlainText().startswith("A first plan")
    assert {"window.md", "methods.md", "plain.md", "installers.md"} <= set(names)
    assert not {"architecture.md", "benchmarks.md", "screenshots.py"} & set(names)
    assert "packaging/build.py" not in viewer.pages[names.index("installers.md")].text


def test_every_page_shows_its_pictures_and_tables(start_window):
    viewer = show_help(start_window)
    document, pictures = viewer.page.document(), 0
    for position, page in enumerate(viewer.pages):
        viewer.contents.setCurrentRow(position)
        tables = [frame for frame in document.rootFrame().childFrames() if isinstance(frame, QTextTable)]
        assert len(tables) == len(re.findall(r"^ *\|[-:| ]+\|$", page.text, re.M)), page.title
        for name in re.findall(r"!\[[^]]*]\(([^)]*)\)", page.text):
            picture = document.resource(QTextDocument.ResourceType.ImageResource, QUrl(name))
            assert 0 < picture.deviceIndependentSize().width() < viewer.page.viewport().width()
            pictures += 1
    assert pictures >= 5


def test_links_lead_between_folders_and_to_headings(start_window):
    viewer = show_help(start_window)
    viewer.follow(QUrl("methods/plain.md"))
    viewer.follow(QUrl("general-model.md"))
    assert viewer.pages[viewer.contents.currentRow()].path.name == "general-model.md"
    viewer.follow(QUrl("../architecture.md"))
    assert (viewer.shown.path.name, viewer.contents.currentRow()) == ("architecture.md", -1)
    viewer.follow(QUrl("views.md#compare"))
    assert viewer.page.cursorForPosition(viewer.page.rect().topLeft()).block().text() == "Compare"


def test_pictures_shrink_with_the_window(start_window):
    viewer = show_help(start_window)
    assert viewer.screen().availableGeometry().height() - viewer.height() >= 100
    for width in (1000, 760):
        viewer.resize(width, 500)
        QApplication.processEvents()
        picture = viewer.page.document().resource(QTextDocument.ResourceType.ImageResource, QUrl("images/window.png"))
        assert 48 <= viewer.page.viewport().width() - picture.deviceIndependentSize().width() < 100


def test_no_title_is_cut_short(start_window):
    contents = show_help(start_window).contents
    QApplication.processEvents()
    assert contents.sizeHintForColumn(0) + 2 * contents.spacing() <= contents.viewport().width()
