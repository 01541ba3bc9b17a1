"""Short ways to import a table in a test."""

import zipfile
from datetime import date

import xlsxwriter

from lotwise.files.tables.choices import Choices
from lotwise.files.tables.reading import Reading
from lotwise.files.tables.scenarios import Costs, new_scenario, updated_scenario
from lotwise.files.tables.sources.source import TextSource, open_source


def imported(content, into=None, **choices):
    """`content` is text, bytes or a path."""
    source = TextSource("Table", content) if isinstance(content, str | bytes) else open_source(content)
    reading = Reading(source, Choices(**choices), into)
    try:
        table = reading.read()
    finally:
        if reading.unsettled:
            raise reading.unsettled[0]
    unit = choices.get("bucket", "period")
    return updated_scenario(into, table, Costs()) if into else new_scenario(table, Costs(), unit=unit)


def demand_of(scenario):
    return {item.name: list(item.demand) for item in scenario.items}


def demand(content, **choices):
    return demand_of(imported(content, **choices).scenario)


def likeliest(text):
    """The demand that a preview shows before any question is answered."""
    forecast = Reading(TextSource("Table", text), Choices(), picks={}).read().forecast
    return dict(zip(forecast.items, forecast.demand.tolist(), strict=True))


def notes(content, **choices):
    return "\n".join(imported(content, **choices).notes)


def write_xlsx(path, **sheets):
    with xlsxwriter.Workbook(path) as book:
        dated = book.add_format({"num_format": "dd/mm/yyyy"})
        for name, rows in sheets.items():
            sheet = book.add_worksheet(name)
            for row, cells in enumerate(rows):
                for column, cell in enumerate(cells):
                    if isinstance(cell, tuple):
                        sheet.write_formula(row, column, cell[0], None, cell[1])
                    else:
                        sheet.write(row, column, cell, dated if isinstance(cell, date) else None)
    return path


def write_ods(path, rows, repeats=1):
    """Each row after the first is repeated. A pair is a number and how it is shown."""

    def cell(value):
        if isinstance(value, str):
            return f'<table:table-cell office:value-type="string"><text:p>{value}</text:p></table:table-cell>'
        number, shown = value if isinstance(value, tuple) else (value, value)
        kind = "percentage" if "%" in str(shown) else "float"
        return (
            f'<table:table-cell office:value-type="{kind}" office:value="{number}">'
            f"<text:p>{shown}</text:p></table:table-cell>"
        )

    body = "".join(
        f'<table:table-row table:number-rows-repeated="{repeats if number else 1}">{"".join(map(cell, row))}'
        "</table:table-row>"
        for number, row in enumerate(rows)
    )
    spaces = " ".join(f'xmlns:{n}="urn:oasis:names:tc:opendocument:xmlns:{n}:1.0"' for n in ("office", "table", "text"))
    with zipfile.ZipFile(path, "w") as archive:
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        archive.writestr("META-INF/manifest.xml", "<manifest/>")
        archive.writestr(
            "content.xml",
            f"<office:document-content {spaces}><office:body><office:spreadsheet>"
            f'<table:table table:name="Sheet1">{body}</table:table>'
            "</office:spreadsheet></office:body></office:document-content>",
        )
    return path
