"""Every number that the window shows reads back as itself, in each of Qt's locales."""

import pytest
from PySide6.QtCore import QLocale, Qt
from PySide6.QtWidgets import QAbstractSpinBox, QApplication, QLineEdit, QToolTip

from lotwise.model import InputError
from lotwise_gui import formatting
from lotwise_gui.dialogs.horizon import edit_horizon
from lotwise_gui.formatting import parse_number, parse_percent
from lotwise_gui.panels.tolerances.sweep_window import _shares
from lotwise_gui.tables.sheet_model import Spot
from lotwise_gui.widgets.clipboard import copy_block, pasted_block
from lotwise_gui.widgets.spin_boxes import CountBox, PercentBox
from tests.support.build import single
from tests.support.window import fill_in, place_of, press, show

VALUES = (0, 7, 0.25, 1.25, 999, 1234, 1234.5, 12345, 123456.75, 1234567, 999999999, 1234567890.25)


def manner(locale):
    """All that decides how a locale writes numbers."""
    samples = (locale.toString(value, "f", 1) for value in (-1234.0, 12345.0, 1234567890123.5))
    return (*samples, locale.percent(), locale.positiveSign(), locale.exponential())


LOCALES = QLocale.matchingLocales(QLocale.Language.AnyLanguage, QLocale.Script.AnyScript, QLocale.Country.AnyCountry)
UNALIKE = list({manner(locale): locale for locale in LOCALES}.values())


def each_of(locales):
    for locale in locales:
        QLocale.setDefault(locale)
        yield locale


def test_what_is_shown_reads_back_in_every_locale():
    assert len(LOCALES) > 600
    writers = (formatting.number, formatting.with_cents, formatting.editable)
    for locale in each_of(LOCALES):
        for value in (*VALUES, -1234.5):
            assert [parse_number(write(value)) for write in writers] == [value] * 3, locale.name()
        signed = [parse_number(formatting.signed(value)) for value in (-1234.5, 1234)]
        assert (signed, parse_number(formatting.number(1.234, 3))) == ([-1234.5, 1234], 1.234), locale.name()
        assert parse_percent(formatting.percent(12.345, 1)) == 1234.5, locale.name()


def test_so_does_what_the_locale_itself_would_write():
    for locale in each_of(UNALIKE):
        for value in (1.5e-9, -2.5e12):
            assert parse_number(locale.toString(value, "e", 1)) == parse_number(formatting.editable(value)) == value
        figure = locale.toString(12.5, "f", 1)
        assert parse_percent(figure + locale.percent()) == parse_percent(locale.percent() + figure) == 12.5
        assert parse_number(locale.positiveSign() + figure) == 12.5
        for text in (figure + locale.percent(), "1,2,3", "1.2.2026", "inf", "1 2"):
            with pytest.raises(InputError):
                parse_number(text)


def test_a_copied_number_stays_a_number():
    values = (-1234567.5, -0.25, 1234)
    for locale in each_of(UNALIKE):
        copy_block([[write(value) for value in values] for write in (formatting.number, formatting.signed)])
        copied = QApplication.clipboard().text().split("\t")
        assert copied[0][0] == copied[1][0] == "-", locale.name()
        assert [parse_number(text) for text in pasted_block()[0]] == list(values), locale.name()


def test_spin_boxes_and_lists_read_what_they_and_the_cells_show(qtbot):
    for locale in each_of(UNALIKE):
        for box, value in ((CountBox(1, 100_000), 12345), (PercentBox(1), 1.234)):
            qtbot.addWidget(box)
            box.setValue(value)
            for text in (box.text(), formatting.number(value, 3)):
                box.setValue(1)
                box.findChild(QLineEdit).setText(text)
                box.interpretText()
                assert box.value() == value, (locale.name(), text)
        listed = QLineEdit(f"{formatting.number(1.234, 3)}{locale.percent()}  {formatting.editable(2.5)}")
        assert _shares(listed) == [0.01234, 0.025], locale.name()


def test_cells_and_boxes_read_what_they_show(window):
    window.solver.set_as_i_edit(False)
    demand, document = (1234, 1.234, 1234567.5), window.document
    show(window, single(list(demand), {"cost": {"fixed": 1234}}, demand_tolerance=[0.01234, None, 1]))
    grid, table, before = window.desk.grid, window.show_tab("Items"), document.scenario
    box, at = window.desk.item_form.editors["suppliers", 0, "cost", "fixed"], Spot(0, place_of(table, "Cost per order"))
    inputs = [Spot(row, column) for row in (0, 1) for column in range(3)]
    grid.refresh()
    grid.view.select(inputs[0], inputs[-1])
    for locale in each_of(UNALIKE):
        for model, spots in ((grid.model, inputs), (table.model, [at])):
            model.enter({spot: model.look(spot).text for spot in spots}, "Type")
        grid.view.copy()
        grid.view.paste()
        box.enter(table.model.look(at).text)
        assert not grid.model.refusals and not table.model.refusals, locale.name()
        assert document.scenario == before, locale.name()


def test_the_sign_for_no_limit_reads_back(window):
    show(window, single([5, 5], {"capacity": [None, 9]}))
    model = window.desk.grid.model
    model.enter({Spot(1, 1): model.look(Spot(1, 0)).text}, "Type")
    assert window.document.item.suppliers[0].capacity == (None, None)


@pytest.mark.parametrize(("locale", "typed"), [("en_US", "1,5"), ("de_DE", "1.5"), ("en_US", "1.5%")])
def test_a_tolerance_does_not_drop_the_other_decimal_mark(window, locale, typed):
    QLocale.setDefault(QLocale(locale))
    window.solver.set_as_i_edit(False)
    window.document.edit(("fuzzy",), {"demand_tolerance": 0.1}, "Tolerances")
    fill_in(window.desk.show_panel("Tolerances").findChild(QAbstractSpinBox, "Fuzzy.demand_tolerance"), typed)
    assert window.document.scenario.fuzzy.demand_tolerance == 0.015


@pytest.mark.parametrize(("typed", "said"), [("12.5", "whole number"), ("200000", "at most"), ("25%", "percentage")])
def test_a_horizon_that_cannot_be_is_refused_aloud(window, qtbot, typed, said):
    dialog = edit_horizon(window.document, window)
    qtbot.waitUntil(dialog.isActiveWindow)
    fill_in(dialog.count, typed)
    assert (dialog.isVisible(), dialog.count.text(), said in QToolTip.text()) == (True, typed, True)
    dialog.reject()


def test_passing_through_a_box_does_not_round_its_number(window):
    window.solver.set_as_i_edit(False)
    window.document.edit(("fuzzy",), {"budget": 1000 / 3}, "Tolerances")
    window.desk.show_panel("Tolerances").budget.setFocus()
    press(Qt.Key.Key_Return)
    assert window.document.scenario.fuzzy.budget == 1000 / 3
