"""The Demand sheet of an exported workbook, about which nothing needs to be worked out."""

import dataclasses

from lotwise.files.tables.choices import Choices, Shape, unwatched
from lotwise.files.tables.own_workbook.lines import cells_in, row_of_headings
from lotwise.files.tables.own_workbook.titles import HEADINGS, SHEET
from lotwise.files.tables.sheet import Sheet
from lotwise.files.tables.sources.source import Source
from lotwise.files.tables.vocabulary import is_total


def as_exported(source: Source, sheet: Sheet, choices: Choices) -> Choices:
    """The choices that read the sheet, if it still has the shape that Lotwise gave it."""
    if sheet.name != "Demand" or sheet.height < 2 or sheet.text(1, 0) != "Item" or choices.layout or choices.header_row:
        return choices
    filled = [column for column in range(1, sheet.width) if sheet.grid[:, column].any()]
    totals = {column for column in filled if is_total(sheet.text(1, column))}
    if totals and SHEET in source.sheet_names:  # A period may be called "Total", and is then on Inputs too.
        inputs = source.sheet(SHEET, choices, unwatched)
        labels = [] if (row := row_of_headings(inputs, HEADINGS)) is None else cells_in(inputs, row, 0)
        totals = {column for column in totals if sheet.value(1, column) not in labels}
    columns = tuple(column for column in filled if column not in totals) if choices.columns is None else choices.columns
    return dataclasses.replace(
        choices, header_row=2, layout=Shape.ITEMS_DOWN, item=choices.item or 0, columns=columns, all_rows=True
    )
