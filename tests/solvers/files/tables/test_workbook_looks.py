import re
import struct

import pytest
import xlsxwriter

from lotwise.files.tables.sheet import Block, Looks
from lotwise.files.tables.sources.survey import UNCALCULATED
from lotwise.model import InputError
from tests.support.sheets import cells_of, raw_ods, raw_xls, raw_xlsx, record, sheet_of

FORMATS = ('0 "days"', "$0.00", "0%")
CELLS = [[1, "", 3], ["14 days", 2.5, "25%"], ["#N/A", 4, 5]]
LOOKS = Looks((Block(0, 0, 0, 1),), hidden_rows=(1, 2), hidden_columns=(0, 2), money_columns=frozenset({1}))
XLSX = (
    '<cols><col min="1" max="1" width="0"/><col min="2" max="2" width="0.5" hidden="0"/>'
    '<col min="3" max="16384" hidden="1"/></cols><sheetData>'
    '<row r="1" hidden="0"><c r="A1"><v>1</v></c><c r="B1"><v>9</v></c><c r="C1" s="2"><v>3</v></c></row>'
    '<row r="2" hidden="1"><c r="A2" s="1"><v>14</v></c><c r="B2" s="2" t="n"><v>2.5</v></c>'
    '<c r="C2" s="3"><f t="shared" si="0"/><v>0.25</v></c></row>'
    '<row r="3" ht="0"><c r="A3" t="e"><f>NA()</f><v>#N/A</v></c><c r="B3" s="2"><v>4</v></c><c r="C3"><v>5</v></c>'
    '</row><row r="4" hidden="1"/></sheetData>'
    '<mergeCells><mergeCell ref="A1:B1"/><mergeCell ref="C3:XFD9"/></mergeCells>'
)
WRITERS = {
    "as Excel": lambda xml: xml,
    "single quotes": lambda xml: xml.replace('"', "'"),
    "true": lambda xml: xml.replace('hidden="1"', 'hidden="true"').replace('hidden="0"', 'hidden="false"'),
    "prefixes": lambda xml: re.sub("<(/?)", r"<\1x:", xml),
    "another order": lambda xml: re.sub(r'( (?:r|min)="\w+")([^>/]*)', r"\2\1", xml),
    "no addresses": lambda xml: re.sub(r' r="\w+"', "", xml),
    "some addresses": lambda xml: re.sub(r' r="(2|B\d)"', "", xml),
    "indented": lambda xml: re.sub("><", ">\n  <", xml),
}


@pytest.mark.parametrize("writer", WRITERS)
def test_an_xlsx_sheet_looks_the_same_whoever_wrote_it(tmp_path, writer):
    sheet = sheet_of(raw_xlsx(tmp_path / "a.xlsx", WRITERS[writer](XLSX), FORMATS))
    assert (cells_of(sheet), sheet.looks) == (CELLS, LOOKS)


def test_so_does_an_old_excel_sheet(tmp_path):
    def whole(number):
        return number << 2 | 2

    quarter = struct.unpack("<4xi", struct.pack("<d", 0.25))[0]
    records = [
        record(0x7D, "6H", 0, 0, 0, 0, 0, 0), record(0x7D, "6H", 2, 256, 2000, 0, 1, 0),
        *(record(0x208, "4H4xI", row, 0, 3, height, flags) for row, height, flags in
          [(0, 255, 0x100), (1, 255, 0x120), (2, 0, 0x100), (9, 255, 0x120)]),
        record(0x203, "3Hd", 0, 0, 0, 1), record(0x27E, "3Hi", 0, 2, 2, whole(3)),
        record(0xBD, "2HHiHiHiH", 1, 0, 1, whole(14), 2, whole(250) | 1, 3, quarter, 2),
        record(0x06, "3HBxB3xHH4xH", 2, 0, 0, 2, 42, 0xFFFF, 0, 0),
        record(0x06, "3HdH4xH", 2, 1, 2, 4, 0, 0), record(0x203, "3Hd", 2, 2, 0, 5),
        record(0xE5, "5H", 1, 0, 0, 0, 1),
    ]  # fmt: skip
    sheet = sheet_of(raw_xls(tmp_path / "a.xls", records, FORMATS))
    assert (cells_of(sheet), sheet.looks) == (CELLS, LOOKS)


def ods_cell(value, shown=None, kind="float", more=""):
    return (
        f'<table:table-cell office:value-type="{kind}" office:value="{value}" {more}>'
        f"<office:annotation><text:p>7 weeks</text:p></office:annotation><text:p>{shown or value}</text:p>"
        "</table:table-cell>"
    )


def test_so_does_an_open_document(tmp_path):
    styles = '<style:style style:name="thin"><style:table-column-properties style:column-width="0cm"/></style:style>'
    spanning, error = 'table:number-columns-spanned="2"', 'calcext:value-type="error"'
    body = (
        '<table:table-column table:style-name="thin"/><table:table-column/>'
        '<table:table-column table:visibility="collapse" table:number-columns-repeated="16382"/>'
        f"<table:table-row>{ods_cell(1, more=spanning)}<table:covered-table-cell/>{ods_cell(3)}</table:table-row>"
        f'<table:table-row table:visibility="filter">{ods_cell(14, "14<text:s/>days")}'
        f"{ods_cell(2.5, '2,50 €', 'currency')}{ods_cell(0.25, '25%', 'percentage')}</table:table-row>"
        f'<table:table-row-group table:display="false"><table:table-row>{ods_cell(0, "#N/A", more=error)}'
        f"{ods_cell(4, '$4')}{ods_cell(5)}</table:table-row></table:table-row-group>"
        '<table:table-row table:visibility="collapse" table:number-rows-repeated="1048573">'
        '<table:table-cell table:number-columns-repeated="16384"/></table:table-row>'
    )
    sheet = sheet_of(raw_ods(tmp_path / "a.ods", body, styles))
    assert (cells_of(sheet), sheet.looks) == (CELLS, LOOKS)


def test_zeros_that_stand_in_for_results_are_not_numbers(tmp_path):
    with xlsxwriter.Workbook(tmp_path / "a.xlsx") as book:
        sheet = book.add_worksheet()
        sheet.write_column(0, 0, [0, 7])
        sheet.write_formula(0, 1, "=A2", book.add_format({"num_format": "0%"}))
        sheet.write_array_formula(0, 2, 1, 2, "{=A1:A2*2}")
    assert cells_of(sheet_of(tmp_path / "a.xlsx")) == [[0, UNCALCULATED, UNCALCULATED], [7, "", UNCALCULATED]]


ON_LOADING = '<calcPr calcId="124519" fullCalcOnLoad="true"/>'
ZERO, SHARED_ZERO = "<c><f>A1</f><v>0</v></c>", '<c><f t="shared" si="0"/><v>0</v></c>'


@pytest.mark.parametrize(
    ("calculation", "cells", "expected"),
    [(ON_LOADING, ZERO + SHARED_ZERO, [UNCALCULATED] * 2),
     ('<calcPr calcId="191029"/>', ZERO + SHARED_ZERO, [0, 0]),
     (ON_LOADING, ZERO + "<c><f>A1</f><v>0.5</v></c>", [0, 0.5]),
     ("", '<c><f>A1</f><v/></c><c><f t="shared" si="0"/></c><c><f>A1</f><v></v></c>', [UNCALCULATED] * 3),
     ("", '<c t="str"><f>""</f><v></v></c>' + ZERO, ["", 0])],
)  # fmt: skip
def test_a_formula_counts_only_if_something_calculated_it(tmp_path, calculation, cells, expected):
    body = f"<sheetData><row><c><v>0</v></c>{cells}</row></sheetData>"
    assert cells_of(sheet_of(raw_xlsx(tmp_path / "a.xlsx", body, calculation=calculation))) == [[0, *expected]]


def test_other_kinds_of_workbook_have_uncalculated_formulas_too(tmp_path):
    formula = '<table:table-cell table:formula="of:=1"'
    row = f"<table:table-row>{ods_cell(1)}{formula}><text:p/></table:table-cell>{formula}/></table:table-row>"
    assert cells_of(sheet_of(raw_ods(tmp_path / "a.ods", row))) == [[1, "", UNCALCULATED]]
    for flags, expected in ((3, UNCALCULATED), (2, 0)):
        path = raw_xls(tmp_path / "a.xls", [record(0x06, "3HdH4xH", 0, 0, 0, 0, flags, 0)])
        assert cells_of(sheet_of(path)) == [[expected]]


def test_a_far_cell_is_refused_however_it_is_written(tmp_path):
    far = '<sheetData><row><c><v>1</v></c></row><row r="1000000">' + "<c/>" * 99 + "<c><v>1</v></c></row></sheetData>"
    corners = [record(0x203, "3Hd", place, place, 0, 1) for place in (0, 65535)]
    for path in (raw_xlsx(tmp_path / "a.xlsx", far), raw_xls(tmp_path / "a.xls", corners)):
        with pytest.raises(InputError, match="limit"):
            sheet_of(path)


def test_an_old_workbook_whose_sectors_run_in_a_circle_is_damaged(tmp_path):
    data = bytearray(raw_xls(tmp_path / "a.xls", []).read_bytes())
    struct.pack_into("<i", data, 512 + 4 * 3, 2)
    (tmp_path / "a.xls").write_bytes(data)
    with pytest.raises(InputError, match="damaged"):
        sheet_of(tmp_path / "a.xls")
