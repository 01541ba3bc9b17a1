"""Surveys the sheets of an xls file of Excel 95 to 2003, which is a series of binary records (BIFF)."""

import struct
from collections.abc import Iterator

from lotwise.files.tables.sheet import Block, check_size
from lotwise.files.tables.sources.compound_file import read_stream
from lotwise.files.tables.sources.number_formats import BUILT_IN_FORMATS, NumberFormat, number_format
from lotwise.files.tables.sources.survey import UNCALCULATED, UNNAMED_ERROR, Survey

_BEGIN, _END, _PASSWORD, _CODE_PAGE, _SHEET, _FORMAT, _STYLE = 0x809, 0x0A, 0x2F, 0x42, 0x85, 0x41E, 0xE0
_ROW, _COLUMNS, _MERGED, _ROW_INDEX, _DIMENSIONS = 0x208, 0x7D, 0xE5, 0x20B, 0x200
_NUMBER, _SHORT_NUMBER, _SHORT_NUMBERS, _FORMULA, _TRUTH_OR_ERROR = 0x203, 0x27E, 0xBD, 0x06, 0x205
_CELLS = frozenset((_NUMBER, _SHORT_NUMBER, _SHORT_NUMBERS, _FORMULA, _TRUTH_OR_ERROR, 0xFD, 0x204, 0xD6))
_EXCEL_97 = b"\x00\x06"
_ERRORS = {0: "#NULL!", 7: "#DIV/0!", 15: "#VALUE!", 23: "#REF!", 29: "#NAME?", 36: "#NUM!", 42: "#N/A"}
_NO_NUMBER, _ERROR_RESULT, _EMPTY_RESULT = b"\xff\xff", 2, 3
_ROW_IS_HIDDEN, _COLUMN_IS_HIDDEN, _CALCULATE_ON_LOADING = 0x20, 0x01, 0x03
_TWO, _THREE = struct.Struct("<HH"), struct.Struct("<HHH")


def survey_xls(data: bytes) -> list[Survey]:
    """A survey of each sheet of any kind, in the workbook's order. Empty if the workbook has a password."""
    stream = read_stream(data, ("workbook", "book")) or b""
    is_unicode = stream[4:6] == _EXCEL_97
    codes, styles, starts, encoding = dict(BUILT_IN_FORMATS), [], [], "cp1252"
    for kind, record in _records(stream, 0):
        if kind == _PASSWORD:
            return []
        if kind == _CODE_PAGE and 1250 <= (page := _word(record, 0)) <= 1258:
            encoding = f"cp{page}"
        elif kind == _FORMAT:
            codes[_word(record, 0)] = _text(record[2:]) if is_unicode else record[3:].decode(encoding, "replace")
        elif kind == _STYLE:
            styles.append(_word(record, 2))
        elif kind == _SHEET:
            starts.append(int.from_bytes(record[:4], "little"))
    formats = {style: number_format(codes.get(number, "")) for style, number in enumerate(styles)}
    telling = {style: each for style, each in formats.items() if each.makes_text or each.money}
    surveys = {start: _survey_sheet(_records(stream, start), telling) for start in set(starts)}
    return [surveys[start] for start in starts]


def _records(stream: bytes, position: int) -> Iterator[tuple[int, bytes]]:
    """The records of the part that starts here, without those of parts within it, such as charts."""
    depth = 0
    while position + 4 <= len(stream):
        kind, length = _TWO.unpack_from(stream, position)
        position += 4 + length
        if kind == _BEGIN:
            depth += 1
        elif kind == _END:
            depth -= 1
            if depth <= 0:
                return
        elif depth <= 1:
            yield kind, stream[position - length : position]


def _survey_sheet(records: Iterator[tuple[int, bytes]], formats: dict[int, NumberFormat]) -> Survey:
    survey, formulas, has_index = Survey(), [], False
    last_row = last_column = 0
    for kind, record in records:
        if kind in _CELLS:
            row, column, style = _THREE.unpack_from(record)
            if row > last_row or column > last_column:
                last_row, last_column = max(row, last_row), max(column, last_column)
            if kind == _FORMULA:
                formulas.append(record)
            if (error := _error(kind, record)) is not None:
                survey.shown[row, column] = _ERRORS.get(error, UNNAMED_ERROR)
            elif style in formats or (kind == _SHORT_NUMBERS and formats):
                for offset, (own_style, number) in enumerate(_numbers(kind, record)):
                    if own_style in formats:
                        survey.note_number(row, column + offset, number, formats[own_style])
        elif kind == _ROW and (_word(record, 12) & _ROW_IS_HIDDEN or _word(record, 6) == 0):
            survey.hidden_rows.append(range(_word(record, 0), _word(record, 0) + 1))
        elif kind == _COLUMNS and (_word(record, 8) & _COLUMN_IS_HIDDEN or _word(record, 4) == 0):
            survey.hidden_columns.append(range(_word(record, 0), _word(record, 2) + 1))
        elif kind == _MERGED:
            corners = struct.iter_unpack("<4H", record[2 : 2 + 8 * _word(record, 0)])
            survey.merged += (Block(top, left, bottom, right) for top, bottom, left, right in corners)
        elif kind == _DIMENSIONS and len(record) == 14:  # The reader sets memory aside for all of it.
            top, bottom, left, right = struct.unpack_from("<IIHH", record)
            check_size((bottom - top) % 2**32, (right - left) % 2**16)
        elif kind == _ROW_INDEX:
            has_index = True
    check_size(last_row + 1, last_column + 1)
    if not has_index and all(map(_has_placeholder, formulas)):  # Excel itself always writes an index.
        survey.shown.update((_TWO.unpack_from(record), UNCALCULATED) for record in formulas)
    return survey


def _error(kind: int, record: bytes) -> int | None:
    if kind == _TRUTH_OR_ERROR:
        return record[6] if record[7] else None
    return record[8] if kind == _FORMULA and record[12:14] == _NO_NUMBER and record[6] == _ERROR_RESULT else None


def _has_placeholder(formula: bytes) -> bool:
    """Whether a formula's result is only empty text, or a 0 that is to be calculated on loading."""
    if formula[12:14] == _NO_NUMBER:
        return formula[6] == _EMPTY_RESULT
    return not any(formula[6:14]) and formula[14] & _CALCULATE_ON_LOADING == _CALCULATE_ON_LOADING


def _numbers(kind: int, record: bytes) -> list[tuple[int, float]]:
    if kind == _NUMBER or (kind == _FORMULA and record[12:14] != _NO_NUMBER):
        return [struct.unpack_from("<Hd", record, 4)]
    if kind in (_SHORT_NUMBER, _SHORT_NUMBERS):
        cells = struct.iter_unpack("<Hi", record[4 : 4 + (len(record) - 4) // 6 * 6])
        return [(style, _short_number(bits)) for style, bits in cells]
    return []


def _short_number(bits: int) -> float:
    """Decodes an RK number: thirty bits of an integer or a float, and flags for which and for hundredths."""
    number = bits >> 2 if bits & 2 else struct.unpack("<d", struct.pack("<4xi", bits & ~3))[0]
    return number / 100 if bits & 1 else float(number)


def _word(record: bytes, position: int) -> int:
    return int.from_bytes(record[position : position + 2], "little")


def _text(field: bytes) -> str:
    length, is_wide = _word(field, 0), _word(field, 2) & 1
    return (
        field[3 : 3 + 2 * length].decode("utf-16-le", "replace") if is_wide else field[3 : 3 + length].decode("latin-1")
    )
