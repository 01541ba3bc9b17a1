import base64
import contextlib
from datetime import date

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from lotwise.files.tables.choices import Choices, unwatched
from lotwise.files.tables.sheet import Block, Looks
from lotwise.files.tables.sources.source import open_source
from lotwise.files.tables.sources.survey import UNCALCULATED
from lotwise.model import InputError
from tests.support.sheets import cells_of, sheet_of
from tests.support.tables import demand

HEAD, BODY = "<tr><th>Item</th><th>Jan</th><th>Feb</th></tr>", "<tr><td>Crème</td><td>1</td><td>2</td></tr>"
TABLE = f"<table>{HEAD}{BODY}</table>"
CELLS = [["Item", "Jan", "Feb"], ["Crème", "1", "2"]]


@pytest.fixture
def saved(tmp_path):
    def save(content):
        (tmp_path / "Export.xls").write_bytes(content.encode() if isinstance(content, str) else content)
        return tmp_path / "Export.xls"

    return save


def workbook(*sheets, styles=""):
    return (
        '<?xml version="1.0"?><?mso-application progid="Excel.Sheet"?>'
        '<Workbook xmlns="urn:schemas-microsoft-com:office:spreadsheet" '
        f'xmlns:ss="urn:schemas-microsoft-com:office:spreadsheet"><Styles>{styles}</Styles>'
        + "".join(f'<Worksheet ss:Name="S{n}">{sheet}</Worksheet>' for n, sheet in enumerate(sheets))
        + "</Workbook>"
    )


def cell(value, kind="Number", more=""):
    return f'<Cell {more}><Data ss:Type="{kind}">{value}</Data></Cell>'


@pytest.mark.parametrize(
    "page",
    [TABLE, f"\n<!-- <table><tr><td>old --><!DOCTYPE html><html><body>{TABLE}", f"<h1>Sales</h1>{TABLE}",
     f'<?xml version="1.0"?><html><script>s = "<table><tr><td>1"</script>{TABLE}</html>',
     "<TABLE><TR><TH>Item<TH title='a>b'>Jan<TH>Feb<TR><TD>&nbsp;Cr&egrave;<b>me</b>\n<TD>&#49;<TD>2",
     f"<table><tfoot>{BODY}</tfoot><thead>{HEAD}</thead></table>",
     f"<table><tr><td>Sales<td>2026</table>{TABLE}<table><tr><td>Page 1</table>",
     f"<table><tr><td>Sales<tr><td>Menu<td><table><tr><td>{TABLE}</table></table>",
     f"<table>{HEAD}</table><table>{BODY}</table>",
     f"<table style='display:none'>{BODY}{BODY}</table>{TABLE}",
     TABLE.replace("Crème", "<table><tr><td><img><td>Crème</table>")],
)  # fmt: skip
def test_a_web_page_gives_its_table(saved, page):
    assert open_source(saved(page)).sheet_names == ("Export",)
    assert cells_of(sheet_of(saved(page))) == CELLS


def test_a_web_page_is_imported(saved):
    assert demand(saved(TABLE)) == {"Crème": [1, 2]}


def test_several_tables_are_several_sheets(saved):
    path = saved(TABLE.replace("<tr>", "<caption>North</caption><tr>", 1) + TABLE.replace(">2<", ">3<"))
    assert open_source(path).sheet_names == ("North", "Table 2")
    assert cells_of(sheet_of(path, 1))[1] == ["Crème", "1", "3"]
    path = saved(f"<table>{HEAD}</table><table>{BODY}{BODY}</table>" * 2)
    assert cells_of(sheet_of(path, 0)) == cells_of(sheet_of(path, 1)) == [*CELLS, CELLS[1]]


def test_spans_are_merged_blocks_and_styles_hide(saved):
    sheet = sheet_of(saved(
        "<style>.gone {display: none} @media print {.a {color: red} .screen {display: none}}</style>"
        "<table><col><col style='display:none'><thead><tr><td rowspan=9>Item<td colspan='2'>2026<td class=gone>x"
        "<tr class=screen><td>Jan<br/>units<td>Feb<td hidden>y</thead>"
        "<tr style='DISPLAY: none'><td>Rye<td>1<td>2<tr class='odd gone'><td colspan=100>End</table>"
    ))  # fmt: skip
    assert cells_of(sheet)[:3] == [["Item", "2026", "", "x"], ["", "Jan\nunits", "Feb", "y"], ["Rye", "1", "2", ""]]
    assert sheet.looks == Looks((Block(0, 0, 1, 0), Block(0, 1, 0, 2), Block(3, 0, 3, 3)), (2, 3), (1, 3))


@pytest.mark.parametrize(
    ("markup", "value"),
    [('x:num="1234.5">1.235', 1234.5), ("x:num>12", "12"), ('x:num="0.255">26%', "25.5%"), ('x:num="0">-', 0),
     ('x:num="46027">05/01/2026', date(2026, 1, 5)), ('x:num="46023">Jan-26', date(2026, 1, 1)),
     ('x:num="0.375">9:00', "9:00"), ('x:num="14">14 days', "14 days"), ('x:num="417">00417', "00417"),
     ('x:num="12345">####', 12345), ('sdval="-3">(3,00 €)', -3), ("style='mso-number-format:Percent'>0.25", "25%"),
     (r"""style='mso-number-format:"0\\ \0022days\0022"'>14""", "14 days"),
     (r"""style='mso-number-format:"\@"'>007""", "007")],
)  # fmt: skip
def test_the_exact_value_counts_unless_it_stands_for_something_else(saved, markup, value):
    assert cells_of(sheet_of(saved(f"<table><tr><td {markup}</td></tr></table>"))) == [[value]]


@pytest.mark.parametrize(
    ("declared", "encoding", "name"),
    [("", "utf-16", "Crème"), ("", "utf-8-sig", "牛奶"), ("windows-1250", "cp1250", "čaj"),
     ("ISO-8859-1", "cp1252", "5 € tea"), ("ISO-8859-1", "utf-8", "Crème"), ("utf-16", "utf-8", "Crème")],
)  # fmt: skip
def test_a_declared_encoding_counts_unless_the_bytes_show_another(saved, declared, encoding, name):
    page = f'<meta http-equiv=Content-Type content="text/html; charset={declared}"><table><tr><td>{name}'
    xml = workbook(f"<Table><Row>{cell(name, 'String')}</Row></Table>").replace("?>", f' encoding="{declared}"?>', 1)
    for text in (page, xml) if declared else (page, xml.replace(' encoding=""', "")):
        source = open_source(saved(text.encode(encoding)))
        assert cells_of(source.sheet(source.sheet_names[0], Choices(), unwatched)) == [[name]]
        assert source.remark is None


def test_a_guessed_encoding_is_said_and_can_be_overruled(saved):
    source = open_source(saved(("<meta charset=utf-8>" + TABLE).encode("cp1252")))
    assert cells_of(source.sheet("Export", Choices(), unwatched)) == CELLS
    assert 'Western European (cp1252), which gives "Crème"' in source.remark
    assert source.sheet("Export", Choices(encoding="cp1250"), unwatched).text(1, 0) == "Crčme"
    assert source.remark is None


def test_a_web_archive_gives_the_tables_of_its_pages(saved):
    part = "--=\r\nContent-Type: text/html; charset=windows-1252\r\nContent-Transfer-Encoding: base64\r\n\r\n{}\r\n"
    parts = (part.format(base64.b64encode(page.encode("cp1252")).decode()) for page in ("<frameset>", TABLE))
    archive = 'MIME-Version: 1.0\r\nContent-Type: multipart/related; boundary="="\r\n\r\n' + "".join(parts) + "--=--"
    assert cells_of(sheet_of(saved(archive))) == CELLS


STYLES = (
    '<Style ss:ID="days"><NumberFormat ss:Format="0\\ &quot;days&quot;"/></Style><Style ss:ID="bold" ss:Parent="days"/>'
    '<Style ss:ID="share"><NumberFormat ss:Format="Percent"/></Style>'
    '<Style ss:ID="price"><NumberFormat ss:Format="Currency"/></Style>'
)
XML = workbook(
    '<Table><Column ss:Index="2" ss:StyleID="price"/><Column ss:Hidden="1" ss:Span="250"/><Row>'
    + cell("<B>R</B>&amp;D", "String", 'ss:MergeAcross="1" ss:MergeDown="1"')
    + cell("2026-01-05T00:00:00.000", "DateTime")
    + '</Row><Row><Cell ss:Index="3" ss:Formula="=1"/></Row><Row ss:Index="4" ss:Hidden="1">'
    + cell(14, more='ss:StyleID="bold"') + cell(1.234) + cell(0.25, more='ss:StyleID="share"')
    + "</Row><Row>" + cell("#N/A", "Error") + "<Cell><Comment><Data>Ask Jo</Data></Comment></Cell>"
    + cell("007", "String") + "</Row></Table>",
    "<Table/><WorksheetOptions><Visible>SheetHidden</Visible></WorksheetOptions>",
    f"<Table><Row>{cell(1)}</Row></Table>",
    styles=STYLES,
)  # fmt: skip


def test_the_xml_of_excel_2003_is_a_workbook(saved):
    assert open_source(saved(XML)).sheet_names == ("S0", "S2")
    sheet = sheet_of(saved(XML))
    assert cells_of(sheet) == [
        ["R&D", "", date(2026, 1, 5)], ["", "", UNCALCULATED], ["", "", ""],
        ["14 days", 1.234, "25%"], ["#N/A", "", "007"],
    ]  # fmt: skip
    assert sheet.looks == Looks((Block(0, 0, 1, 1),), (3,), (2,), frozenset({1}))
    assert cells_of(sheet_of(saved(XML), 1)) == [[1]]


@pytest.mark.parametrize(
    ("content", "cause"),
    [("<html><body><p>Please log in", "web page without a table"),
     ('<html><frameset><frame src="a_files/sheet001.htm">', "points to other files"),
     ('<?xml version="1.0"?><orders><table><line/></table></orders>', "XML, but not a workbook"),
     ('<?xml version="1.0"?><!DOCTYPE Workbook [<!ENTITY a "<b>c</b>">]><Workbook>&a;</Workbook>', "entities"),
     (XML[:-40], "damaged in line 1"), (workbook(), "no visible sheet"),
     ("<table><tr><td colspan=1000000000>a<td>b", "limit"), ("<table><td>" * 1000, "never closed"),
     (workbook(f'<Table><Row ss:Index="1000000000">{cell(1)}</Row></Table>'), "limit")],
    ids=lambda text: text[:20],
)  # fmt: skip
def test_what_has_no_sheet_gets_a_message(saved, content, cause):
    with pytest.raises(InputError, match=cause):
        sheet_of(saved(content))


def test_markup_in_a_cell_does_not_make_a_web_page(saved):
    assert cells_of(sheet_of(saved(f"<none>,Text\nRye,{TABLE}"))) == [["<none>", "Text"], ["Rye", TABLE]]


SCRAPS = ["", "<", ">", '"', "<!--", "<![", "<table>", "</table>", "<td rowspan=3>", "<caption>", "&#0;", "9" * 30, "-"]


@settings(max_examples=60)
@given(st.sampled_from([TABLE, XML]), st.lists(st.tuples(st.floats(0, 1), st.sampled_from(SCRAPS)), max_size=4))
def test_damaged_markup_gives_a_sheet_or_a_message(saved, text, damage):
    for where, scrap in damage:
        start = int(where * len(text))
        text = text[:start] + scrap + text[start + 2 :]
    with contextlib.suppress(InputError):
        sheet_of(saved(text))
