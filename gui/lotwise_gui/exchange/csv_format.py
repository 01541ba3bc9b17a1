"""How to write a CSV file so that Excel on this computer opens it in columns, and the menu that overrules that."""

import sys
from collections.abc import Iterator
from typing import NamedTuple

from PySide6.QtCore import QLocale

from lotwise.files.reports.order_list import usual_delimiter
from lotwise.files.tables.numbers import DecimalMark
from lotwise_gui.formatting import decimal_mark
from lotwise_gui.settings import settings
from lotwise_gui.shell.actions import Action, one_of

_SETTING = "export/csv_format"
_SEMICOLON_COUNTRIES = (QLocale.Country.Switzerland, QLocale.Country.Liechtenstein)  # Even with a decimal point.


class CsvFormat(NamedTuple):
    delimiter: str
    decimal_mark: DecimalMark


_CHOICES = {
    "system": ("As the &System", None),
    "comma-point": ("&Commas, Decimal Point", CsvFormat(",", ".")),
    "semicolon-point": ("Semicolons, Decimal &Point", CsvFormat(";", ".")),
    "semicolon-comma": ("Semicolons, &Decimal Comma", CsvFormat(";", ",")),
}


def csv_format() -> CsvFormat:
    return _CHOICES[_choice()][1] or _system_format()


def csv_format_actions() -> Iterator[Action]:
    of_system = _system_format()
    meaning = "".join(f" ({text.replace('&', '')})" for text, form in _CHOICES.values() if form == of_system)
    options = {f"csv-{name}": (text if form else text + meaning, name) for name, (text, form) in _CHOICES.items()}
    return one_of("export", "CS&V Format", options, _choice, lambda name: settings().setValue(_SETTING, name))


def _choice() -> str:
    name = str(settings().value(_SETTING))
    return name if name in _CHOICES else "system"


def _system_format() -> CsvFormat:
    """Returns the format that Excel expects here: from the list separator on Windows, and else from the region."""
    mark, stated = decimal_mark(), _windows_list_separator()
    if len(stated) == 1 and stated != '"':
        return CsvFormat(";" if stated == mark else stated, mark)  # As Excel does when the two are the same.
    return CsvFormat(";" if QLocale().territory() in _SEMICOLON_COUNTRIES else usual_delimiter(mark), mark)


def _windows_list_separator() -> str:
    """Reads the list separator from the registry, since Qt does not know it. It is blank if there is none."""
    if sys.platform == "win32":
        import winreg

        try:
            with winreg.OpenKey(winreg.HKEY_CURRENT_USER, r"Control Panel\International") as key:
                return str(winreg.QueryValueEx(key, "sList")[0])
        except OSError:
            pass
    return ""
