"""Workbooks written by hand, as programs other than Excel write them, and a look at the sheets that come of them."""

import struct
import zipfile

from lotwise.files.tables.choices import Choices, unwatched
from lotwise.files.tables.sources.source import open_source
from tests.support import old_excel

MAIN = "http://schemas.openxmlformats.org/spreadsheetml/2006/main"
LINKS = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"


def sheet_of(path, position=0, **choices):
    source = open_source(path)
    return source.sheet(source.sheet_names[position], Choices(**choices), unwatched)


def cells_of(sheet):
    return [[sheet.value(row, column) for column in range(sheet.width)] for row in range(sheet.height)]


def _archive(path, parts):
    with zipfile.ZipFile(path, "w") as archive:
        for name, text in parts.items():
            archive.writestr(name, text)
    return path


def raw_xlsx(path, body, formats=(), calculation=""):
    """Style 1 has the first of `formats`. The body may use the prefix x."""
    codes = "".join(f"<numFmt numFmtId='{164 + n}' formatCode='{code}'/>" for n, code in enumerate(formats))
    styles = "".join(f'<xf numFmtId="{164 + n}"/>' for n in range(len(formats)))
    links = '<Relationships><Relationship Id="a" Type="{}/{}" Target="{}"/></Relationships>'
    return _archive(path, {
        "_rels/.rels": links.format(LINKS, "officeDocument", "xl/workbook.xml"),
        "xl/workbook.xml": f'<workbook xmlns="{MAIN}" xmlns:r="{LINKS}"><sheets>'
                           f'<sheet name="Data" sheetId="1" r:id="a"/></sheets>{calculation}</workbook>',
        "xl/_rels/workbook.xml.rels": links.format(LINKS, "worksheet", "worksheets/sheet1.xml"),
        "xl/styles.xml": f'<styleSheet xmlns="{MAIN}"><numFmts>{codes}</numFmts>'
                         f'<cellXfs><xf numFmtId="0"/>{styles}</cellXfs></styleSheet>',
        "xl/worksheets/sheet1.xml": f'<worksheet xmlns="{MAIN}" xmlns:x="{MAIN}">{body}</worksheet>',
    })  # fmt: skip


def raw_ods(path, body, styles=""):
    return _archive(path, {
        "mimetype": "application/vnd.oasis.opendocument.spreadsheet",
        "META-INF/manifest.xml": "<manifest/>",
        "content.xml": f"<office:document-content><office:automatic-styles>{styles}</office:automatic-styles>"
                       f'<office:body><office:spreadsheet><table:table table:name="Data">{body}</table:table>'
                       "</office:spreadsheet></office:body></office:document-content>",
    })  # fmt: skip


def record(kind, layout, *fields):
    return old_excel._record(kind, struct.pack("<" + layout, *fields))


def raw_xls(path, records, formats=()):
    """Style 1 has the first of `formats`."""
    codes = [old_excel._record(0x41E, struct.pack("<H", 164 + n) + old_excel._text(c)) for n, c in enumerate(formats)]
    styles = [record(0xE0, "HH16x", 0, number) for number in (0, *range(164, 164 + len(formats)))]

    def front(start):
        listing = old_excel._record(0x85, struct.pack("<IH", start, 0) + old_excel._text("Data", "B"))
        return old_excel._part(0x05, record(0x42, "H", 1200), *codes, *styles, listing)

    path.write_bytes(old_excel._compound_file(front(len(front(0))) + old_excel._part(0x10, *records)))
    return path
