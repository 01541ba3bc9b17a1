"""Sentences from the solvers and the import write numbers as the window's locale does, so they can be typed back."""

import pytest
from PySide6.QtCore import QLocale

from lotwise.model import wording
from lotwise_gui import formatting
from lotwise_gui.self_test.checks import wait_until
from lotwise_gui.tables.sheet_model import Spot
from tests.support.build import item, scenario
from tests.support.window import show

WRITTEN = {"de_DE": "1.200,5", "fr_FR": "1\u202f200,5", "en_GB": "1,200.5"}
NAME = "Milk 1,000.5 ml"


@pytest.fixture(params=WRITTEN)
def written(request, own_settings):
    """1200.5 in the locale that a window opened after this has."""
    QLocale.setDefault(QLocale(request.param))
    return WRITTEN[request.param]


def test_a_number_in_a_message_reads_back_in_every_locale():
    for locale in QLocale.matchingLocales(
        QLocale.Language.AnyLanguage, QLocale.Script.AnyScript, QLocale.Country.AnyCountry
    ):
        QLocale.setDefault(locale)
        formatting.write_messages_in_locale()
        for value in (0, 0.25, 100, 1200, 1234.5, 123456, 1234567890.25, -1200):
            texts = (wording.units(value), wording.money(value), wording.figure(value), wording.figure(value, ".15g"))
            assert [formatting.parse_number(text) for text in texts] == [value] * 4, (locale.name(), texts)
        assert formatting.parse_number(wording.units(1.234)) == 1.234, locale.name()


def test_the_windows_messages_follow_its_locale_and_leave_names_alone(written, window, tmp_path):
    # The reason for having no plan comes from a worker, which may have served another locale before.
    show(window, scenario(item([1200.5, 5], {"lead_time": 1}, name=NAME)))
    banner = window.banners.shown["infeasible"]
    assert any(offer.startswith(f"Add {written} ") for offer in banner.offers), banner.offers
    assert NAME in window.document.result.message

    dear = item([1], {"cost": {"fixed": 5000}})
    result = show(window, scenario(dear, fuzzy={"budget": 1200.5, "demand_tolerance": 0.1}))
    assert f"budget of {written}0." in result.message

    window.desk.grid.model.enter({Spot(0, 0): f"-{written}"}, "Type")
    assert f"but is -1200{written[-2:]}." in str(window.desk.grid.model.refusals)

    (tmp_path / "Sales.csv").write_text(f'Item,1,2\n"{NAME}",-1200.5,3\n')
    dialog = window.imports.from_file(tmp_path / "Sales.csv")
    wait_until(lambda: not dialog.runner.busy)
    assert f'by {written}. Demand there is zero: "{NAME}"' in dialog.notes.toPlainText()
    dialog.reject()
