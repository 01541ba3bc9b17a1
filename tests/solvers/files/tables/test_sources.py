import contextlib
import zipfile
from datetime import date

import pytest
import xlsxwriter
from hypothesis import given, settings
from hypothesis import strategies as st

from lotwise.files.tables.choices import Question
from lotwise.files.tables.sources import archives
from lotwise.model import InputError
from tests.support.old_excel import DIVISION_BY_ZERO, write_xls
from tests.support.tables import demand, imported, notes, write_ods, write_xlsx

WIDE = [["Item", date(2026, 1, 5), date(2026, 1, 12)], ["007", 1.234, 2], [1001, 3, "4"]]
DEMAND = {"007": [1.234, 2], "1001": [3, 4]}


@pytest.mark.parametrize(
    ("encoding", "name"),
    [("utf-8", "Crème 牛奶"), ("utf-8-sig", "Crème"), ("utf-16", "Crème"), ("utf-16-be", "Crème"), ("utf-32", "Crème"),
     ("cp1252", "Crème brûlée 5 €"), ("cp1252", "Süße Grüße"), ("cp1250", "Żółty ser łagodny"),
     ("cp1250", "Čerstvá šunka řezaná"), ("cp1254", "Yoğurt şişe"), ("cp1251", "Молоко свежее"),
     ("cp1253", "Γάλα φρέσκο"), ("gbk", "全脂牛奶面包"), ("cp932", "牛乳とヨーグルト"), ("cp949", "신선한 우유"),
     ("cp850", "Käse süß")],
)  # fmt: skip
def test_any_encoding_gives_the_same_names(encoding, name):
    assert demand(f"Item;Jan;Feb\r\n{name};1;2\r\n".encode(encoding)) == {name: [1, 2]}


def test_a_guessed_encoding_is_said_and_can_be_overruled():
    data = "Item,Jan,Feb\nèaj,1,2".encode("cp1252")
    assert 'Western European (cp1252), which gives "èaj"' in notes(data)
    assert list(demand(data, encoding="cp1250")) == ["čaj"]


def test_workbooks_keep_numbers_dates_and_codes(tmp_path):
    scenario = imported(write_xlsx(tmp_path / "a.xlsx", Sheet1=[["Forecast"], [], *WIDE])).scenario
    assert (scenario.periods, scenario.period_unit) == (("2026-01-05", "2026-01-12"), "week")
    assert demand(tmp_path / "a.xlsx") == DEMAND
    assert demand(write_ods(tmp_path / "a.ods", [["Item", "Jan", "Feb"], *WIDE[1:]])) == DEMAND


def test_an_old_excel_workbook_gives_the_same(tmp_path):
    path = write_xls(tmp_path / "a.xls", Notes=[["Read me"], ["first"]], Data=[*WIDE, ["Crème 牛奶", 5, 6]])
    assert demand(path) == DEMAND | {"Crème 牛奶": [5, 6]}
    assert imported(path).scenario.periods == ("2026-01-05", "2026-01-12")

    path.write_bytes(path.read_bytes()[:1200])
    with pytest.raises(InputError, match="damaged"):
        imported(path)


def test_an_error_in_an_old_excel_workbook_is_not_a_zero(tmp_path):
    path = write_xls(tmp_path / "a.xls", Data=[*WIDE, ["Milk", DIVISION_BY_ZERO, 6]])
    with pytest.raises(InputError, match='"#DIV/0!" in row 4, column B'):
        imported(path)
    assert demand(path, skip_unreadable=True)["Milk"] == [0, 6]


def test_the_contents_decide_the_format_not_the_name(tmp_path):
    (tmp_path / "a.xls").write_text("Item\tJan\tFeb\nMilk\t1\t2")
    assert demand(tmp_path / "a.xls") == {"Milk": [1, 2]}
    assert demand(write_xlsx(tmp_path / "a.csv", Sheet1=WIDE)) == DEMAND


def test_the_sheet_is_found_or_asked_for(tmp_path):
    assert demand(write_xlsx(tmp_path / "a.xlsx", Notes=[["Read me"], ["first"]], Data=WIDE)) == DEMAND
    path = write_xlsx(tmp_path / "b.xlsx", North=WIDE[:2], South=WIDE)
    with pytest.raises(Question) as asked:
        imported(path)
    assert [answer.changes["sheet"] for answer in asked.value.answers] == ["South", "North"]
    assert demand(path, sheet="south") == demand(path, sheet="2") == DEMAND


def test_an_error_in_a_cell_is_not_a_zero(tmp_path):
    path = write_xlsx(tmp_path / "a.xlsx", Sheet1=[*WIDE, ["Rye", ("=1+1", 2), ('=VLOOKUP("v",A1,2)', "#REF!")]])
    with pytest.raises(Question, match='"#REF!" in row 4, column C'):
        imported(path)
    assert demand(path, skip_unreadable=True)["Rye"] == [2, 0]


def test_a_stray_cell_far_away_is_refused_before_the_sheet_is_built(tmp_path):
    path = write_xlsx(tmp_path / "a.xlsx", Sheet1=[*WIDE, *[[]] * 900_000, [None] * 16_000 + ["x"]])
    with pytest.raises(InputError, match="stray cell"):
        imported(path)
    with pytest.raises(InputError, match="limit"):
        imported(write_ods(tmp_path / "a.ods", [["Item", "Jan"], ["Milk", 1]], repeats=10**9))


def test_a_workbook_that_unpacks_to_too_much_is_refused(tmp_path, monkeypatch):
    monkeypatch.setattr(archives, "MOST_UNPACKED_BYTES", 1000)
    with pytest.raises(InputError, match="unpacks to"):
        imported(write_xlsx(tmp_path / "a.xlsx", Sheet1=WIDE))


@pytest.mark.parametrize(
    ("data", "cause"),
    [(b"", "empty"), (b"-", "neither"), (b"Item,Jan,Feb\n", "nothing below"),
     (b"%PDF-1.7", "not a table"), (b"<html><table>", "web page"),
     (b'{"version": 1}', "project"), (b"PK\x03\x04 cut", "damaged"), (b"\xd0\xcf\x11\xe0 cut", "damaged")],
)  # fmt: skip
def test_other_files_get_a_message(tmp_path, data, cause):
    (tmp_path / "a.csv").write_bytes(data)
    with pytest.raises(InputError, match=cause):
        imported(tmp_path / "a.csv")


SAMPLES = [
    b"Item,Jan-26,Feb-26,Total\nMilk,1,2.5,3.5\nRye,3,4,7\nTotal,4,6.5,10.5\n",
    b"Date;Item;Qty\n13/01/2026;Milk;1,5\n14/01/2026;Rye;2\n14/01/2026;Milk;-1\n",
    b"Year,Week,Milk,Rye\n2026,1,1,2\n2026,2,3,4\n",
    b"Date,Time,Item\n2026-01-01,09:00,Tea\n2026-01-01,09:00,Tea\n",
    b"Item,Supplier,Lead time,Unit cost,Holding cost,Pack\nMilk,Dairy,2,1.5,0.1,6\nMilk,Farm,1,2,0.1,\n",
]
SCRAPS = [
    b"",
    b",",
    b";",
    b"\n",
    b'"',
    b"\0",
    b"\xff",
    b"-",
    b"%",
    b"9" * 30,
    b"1e308",
    b"Total",
    b"1/2/3",
    b"\t",
    b" ",
]
DAMAGE = st.lists(
    st.tuples(st.floats(0, 1), st.integers(0, 12), st.sampled_from(SCRAPS) | st.binary(max_size=4)), max_size=5
)


def damaged(data, damage):
    for where, length, scrap in damage:
        start = int(where * len(data))
        data = data[:start] + scrap + data[start + length :]
    return data


@settings(max_examples=200)
@given(st.sampled_from(SAMPLES), DAMAGE, st.booleans())
def test_damaged_text_gives_a_scenario_or_a_message(sample, damage, skip):
    with contextlib.suppress(InputError):
        assert imported(damaged(sample, damage), skip_unreadable=skip).scenario.items


@settings(max_examples=30)
@given(st.sampled_from([None, "xl/worksheets/sheet1.xml", "xl/workbook.xml", "xl/sharedStrings.xml"]), DAMAGE)
def test_damaged_workbooks_give_a_scenario_or_a_message(tmp_path, part, damage):
    whole, path = write_xlsx(tmp_path / "whole.xlsx", Sheet1=WIDE), tmp_path / "damaged.xlsx"
    path.write_bytes(damaged(whole.read_bytes(), damage))
    if part:
        with zipfile.ZipFile(whole) as source, zipfile.ZipFile(path, "w") as copy:
            for name in source.namelist():
                copy.writestr(name, damaged(source.read(name), damage if name == part else ()))
    with contextlib.suppress(InputError):
        assert imported(path).scenario.items


def test_codes_keep_the_zeros_that_a_format_shows(tmp_path):
    codes = [(417, "00000", "00417"), (123456, "00000", "123456"), (1042, r"000\-000", "001-042"), (9, "0", "9")]
    with xlsxwriter.Workbook(tmp_path / "a.xlsx") as book:
        sheet = book.add_worksheet()
        sheet.write_row(0, 0, ["Item", "Jan", "Feb"])
        for row, (code, pattern, _) in enumerate(codes, 1):
            sheet.write(row, 0, code, book.add_format({"num_format": pattern}))
            sheet.write_row(row, 1, [7, 2.5], book.add_format({"num_format": "000"}))
    rows = [[(code, shown), (7, "007"), (2.5, "003")] for code, _, shown in codes]
    write_ods(tmp_path / "a.ods", [["Item", "Jan", "Feb"], *rows])
    expected = {shown: [7, 2.5] for _, _, shown in codes}
    assert demand(tmp_path / "a.xlsx") == demand(tmp_path / "a.ods") == expected
