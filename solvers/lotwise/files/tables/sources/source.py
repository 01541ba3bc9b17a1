"""Where a table comes from: a text file, the clipboard or a workbook."""

import dataclasses
import io
import zipfile
from abc import ABC, abstractmethod
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from lotwise.files.tables.choices import Choices, Progress
from lotwise.files.tables.sheet import Sheet, check_size
from lotwise.files.tables.sources.archives import check_unpacked_size
from lotwise.files.tables.sources.code_pages import CODE_PAGES, Decoded, decode
from lotwise.files.tables.sources.delimited import read_delimited
from lotwise.files.tables.sources.markup import is_markup, read_markup
from lotwise.files.tables.sources.ods import CONTENT_PART, survey_ods
from lotwise.files.tables.sources.survey import Survey
from lotwise.files.tables.sources.xls import survey_xls
from lotwise.files.tables.sources.xlsx import WORKBOOK_PART, survey_xlsx_sheet
from lotwise.files.text import read_bytes
from lotwise.model.errors import InputError, quoted
from lotwise.model.limits import FILE_BYTES

TABLE_SUFFIXES = (".csv", ".tsv", ".txt", ".xlsx", ".xlsm", ".xls", ".ods", ".htm", ".html", ".mht", ".mhtml", ".xml")
OWN_AUTHOR = "Lotwise"
_ZIP, _OLD_EXCEL = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_NO_SHEET = "The workbook has no visible sheet with cells."


class Source(ABC):
    """A file or text with sheets. It keeps those it has read, so that a preview can try other choices quickly."""

    name: str
    sheet_names: tuple[str, ...]
    is_workbook = False
    has_encoding = True
    written_by_lotwise = False
    remark: str | None = None
    """What had to be guessed to read the file at all."""

    @abstractmethod
    def sheet(self, name: str, choices: Choices, progress: Progress) -> Sheet: ...


def open_source(path: Path) -> Source:
    data = read_bytes(path, FILE_BYTES)
    name = path.stem.encode("utf-8", "replace").decode().strip() or "Imported"
    if data.startswith((_ZIP, _OLD_EXCEL)):
        return WorkbookSource(name, data)
    return MarkupSource(name, data) if is_markup(data) else TextSource(name, data)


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
        self.remark = guess and _encoding_remark(sheet, guess)
        return sheet


def _encoding_remark(sheet: Sheet, guess: str) -> str:
    example = next((value for value in sheet.values if isinstance(value, str) and not value.isascii()), "")
    return (
        f"The file does not say which encoding it has. It was read as {CODE_PAGES[guess]} ({guess}), "
        f"which gives {quoted(example.strip(), 40)}. If that looks wrong, choose another encoding."
    )


class MarkupSource(Source):
    """A web page or the XML of Excel 2003. Unlike other workbooks, it can be read in another encoding."""

    is_workbook = True

    def __init__(self, name: str, data: bytes) -> None:
        self.name, self._data = name, data
        self._encoding: str | None = None
        self._surveys, self._guess = read_markup(data, None)
        self._read: dict[str, Sheet] = {}
        self.sheet_names = _distinct_names([title for title, _ in self._surveys], name)
        if not self.sheet_names:
            raise InputError(_NO_SHEET)

    def sheet(self, name: str, choices: Choices, progress: Progress) -> Sheet:
        if choices.encoding != self._encoding:
            surveys, guess = read_markup(self._data, choices.encoding)
            if len(surveys) != len(self.sheet_names):
                raise InputError(f"The file is not {choices.encoding} text.")
            self._surveys, self._guess, self._encoding, self._read = surveys, guess, choices.encoding, {}
        if name not in self._read:
            _, survey = self._surveys[self.sheet_names.index(name)]
            self._read[name] = survey.sheet(name, progress)
        self.remark = self._guess and _encoding_remark(self._read[name], self._guess)
        return self._read[name]


def _distinct_names(titles: list[str], of_file: str) -> tuple[str, ...]:
    titles = [" ".join(title.split()) for title in titles]
    if len(titles) == 1:
        return (titles[0] or of_file,)
    names = [title or f"Table {number}" for number, title in enumerate(titles, 1)]
    if len({name.casefold() for name in names}) < len(names):
        return tuple(f"{name} ({number})" for number, name in enumerate(names, 1))
    return tuple(names)


class WorkbookSource(Source):
    """An xlsx, xls or ods file. Calamine reads the values, and a `Survey` adds errors, formats and layout."""

    is_workbook, has_encoding = True, False

    def __init__(self, name: str, data: bytes) -> None:
        from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

        self.name = name
        self._read: dict[str, Sheet] = {}
        self._surveys: dict[str, Survey] = {}
        self._xlsx: zipfile.ZipFile | None = None
        with _damage_explained():
            in_order = survey_xls(data) if data.startswith(_OLD_EXCEL) else []
            if data.startswith(_ZIP):
                self._look_into(zipfile.ZipFile(io.BytesIO(data)))
            self._workbook = CalamineWorkbook.from_filelike(io.BytesIO(data))
            self._surveys.update(zip(self._workbook.sheet_names, in_order, strict=False))
            sheets = [sheet for sheet in self._workbook.sheets_metadata if sheet.typ == SheetTypeEnum.WorkSheet]
        self.sheet_names = tuple(sheet.name for sheet in sheets if sheet.visible == SheetVisibleEnum.Visible)
        if not self.sheet_names:
            raise InputError(_NO_SHEET)

    def _look_into(self, archive: zipfile.ZipFile) -> None:
        check_unpacked_size(archive)
        parts = archive.namelist()
        if WORKBOOK_PART in parts:
            self._xlsx = archive
        elif CONTENT_PART in parts:
            self._surveys = survey_ods(archive)
        if "docProps/core.xml" in parts:
            self.written_by_lotwise = f"creator>{OWN_AUTHOR}<".encode() in archive.read("docProps/core.xml")

    def sheet(self, name: str, choices: Choices, progress: Progress) -> Sheet:
        if name not in self._read:
            with _damage_explained():
                survey = survey_xlsx_sheet(self._xlsx, name) if self._xlsx else self._surveys.get(name, Survey())
                cells = self._workbook.get_sheet_by_name(name)
                check_size(*(position + 1 for position in cells.end or (0, 0)))
                rows: list[list[object]] = cells.to_python(skip_empty_area=False)  # type: ignore[assignment]
            self._read[name] = dataclasses.replace(survey, rows=rows).sheet(name, progress)
        return self._read[name]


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
