"""Where a table comes from: a text file, the clipboard or a workbook."""

import io
import zipfile
from abc import ABC, abstractmethod
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import date, datetime
from pathlib import Path

from lotwise.files.tables.cell_codes import Value
from lotwise.files.tables.choices import Choices, Progress
from lotwise.files.tables.sheet import Sheet, check_size
from lotwise.files.tables.sources import archives
from lotwise.files.tables.sources.code_pages import CODE_PAGES, Decoded, decode
from lotwise.files.tables.sources.delimited import read_delimited
from lotwise.files.text import read_bytes
from lotwise.model.errors import InputError, quoted
from lotwise.model.limits import FILE_BYTES

TABLE_SUFFIXES = (".csv", ".tsv", ".txt", ".xlsx", ".xlsm", ".xls", ".ods")
OWN_AUTHOR = "Lotwise"
_ZIP, _OLD_EXCEL = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"


class Source(ABC):
    """Keeps the sheets that it has read, so that a preview can try other choices quickly."""

    name: str
    sheet_names: tuple[str, ...]
    is_workbook = False
    written_by_lotwise = False
    remark: str | None = None
    """What had to be guessed to read the file at all."""

    @abstractmethod
    def sheet(self, name: str, choices: Choices, progress: Progress) -> Sheet: ...


def open_source(path: Path) -> Source:
    data = read_bytes(path, FILE_BYTES)
    name = path.stem.encode("utf-8", "replace").decode().strip() or "Imported"
    return WorkbookSource(name, data) if data.startswith((_ZIP, _OLD_EXCEL)) else TextSource(name, data)


class TextSource(Source):
    def __init__(self, name: str, content: bytes | str) -> None:
        self.name, self.sheet_names, self._content = name, (name,), content
        self._read: dict[tuple[str | None, str | None], tuple[Sheet, str | None]] = {}

    def sheet(self, name: str, choices: Choices, progress: Progress) -> Sheet:
        key = (choices.encoding, choices.delimiter)
        if (found := self._read.get(key)) is None:
            content = self._content
            decoded = Decoded(content) if isinstance(content, str) else decode(content, choices.encoding)
            found = read_delimited(name, decoded.text, choices.delimiter, progress), decoded.guess
            self._read = {key: found}
        sheet, guess = found
        self.remark = None if guess is None else _encoding_remark(sheet, guess)
        return sheet


def _encoding_remark(sheet: Sheet, guess: str) -> str:
    example = next((value for value in sheet.values if isinstance(value, str) and not value.isascii()), "")
    return (
        f"The file does not say which encoding it has. It was read as {CODE_PAGES[guess]} ({guess}), "
        f"which gives {quoted(example.strip(), 40)}. If that looks wrong, choose another encoding."
    )


class WorkbookSource(Source):
    is_workbook = True

    def __init__(self, name: str, data: bytes) -> None:
        from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

        self.name = name
        self._read: dict[str, Sheet] = {}
        with _damage_explained():
            self._archive = zipfile.ZipFile(io.BytesIO(data)) if data.startswith(_ZIP) else None
            self._parts = set(self._archive.namelist() if self._archive else ())
            self._ods_shown: dict[str, archives.ShownCells] = {}
            if self._archive:
                archives.check_unpacked_size(self._archive)
                if "content.xml" in self._parts:
                    self._ods_shown = archives.survey_ods(self._archive)
                if "docProps/core.xml" in self._parts:
                    self.written_by_lotwise = f"creator>{OWN_AUTHOR}<".encode() in self._archive.read(
                        "docProps/core.xml"
                    )
            self._workbook = CalamineWorkbook.from_filelike(io.BytesIO(data))
            sheets = [sheet for sheet in self._workbook.sheets_metadata if sheet.typ == SheetTypeEnum.WorkSheet]
        self.sheet_names = tuple(sheet.name for sheet in sheets if sheet.visible == SheetVisibleEnum.Visible)
        if not self.sheet_names:
            raise InputError("The workbook has no visible sheet with cells.")

    def sheet(self, name: str, choices: Choices, progress: Progress) -> Sheet:
        if name not in self._read:
            with _damage_explained():
                differing = self._ods_shown.get(name, {})
                if self._archive and "xl/workbook.xml" in self._parts:
                    differing = archives.survey_xlsx_sheet(self._archive, name)
                cells = self._workbook.get_sheet_by_name(name)
                check_size(*(position + 1 for position in cells.end or (0, 0)))
                rows: list[list[object]] = cells.to_python(skip_empty_area=False)  # type: ignore[assignment]
            for (row, column), shown in differing.items():
                if row < len(rows) and column < len(rows[row]):
                    rows[row][column] = shown
            self._read[name] = Sheet.from_rows(name, _plain_rows(rows, progress))
        return self._read[name]


def _plain_rows(rows: list[list[object]], progress: Progress) -> Iterator[list[Value]]:
    for number, row in enumerate(rows):
        if number % 2000 == 0:
            progress(number / len(rows))
        yield [cell if type(cell) is str or type(cell) is float else _plain(cell) for cell in row]


def _plain(cell: object) -> Value:
    if isinstance(cell, date):
        return cell.date() if isinstance(cell, datetime) else cell
    return float(cell) if type(cell) is int else str(cell)


@contextmanager
def _damage_explained() -> Iterator[None]:
    try:
        yield
    except (InputError, KeyboardInterrupt, SystemExit):
        raise
    except BaseException as error:  # A panic of the reader, which is written in Rust, is no Exception.
        if "password" in f"{type(error).__name__} {error}".lower():
            raise InputError("The workbook has a password. Save a copy without one, and import that.") from None
        raise InputError(
            "The file is damaged, or is not a workbook. Open it in a spreadsheet and save it again."
        ) from None
