"""Exported workbooks, and a planner's edits of them."""

import io

import numpy as np
import xlsxwriter
from python_calamine import CalamineWorkbook

from lotwise.files.reports.report import Report
from lotwise.files.reports.workbook import workbook
from lotwise.files.tables.sources.source import OWN_AUTHOR
from lotwise.model import expand
from lotwise.plan import replay_orders


def without_orders(scenario):
    """Exports of the inputs do not depend on the plan, so the quickest one will do."""
    horizon = scenario.horizon
    plan = tuple(
        replay_orders(
            each,
            np.zeros((len(each.suppliers), horizon)),
            expand(each.demand, horizon),
            np.zeros(horizon) if each.market else None,
        )
        for each in scenario.items
    )
    return Report.of_own_plan(scenario, plan)


def exported_sheets(scenario):
    return sheets_of(without_orders(scenario))


def sheets_of(report):
    """The rows of each sheet by its name, as lists to edit."""
    book = CalamineWorkbook.from_filelike(io.BytesIO(workbook(report)))
    return {name: book.get_sheet_by_name(name).to_python() for name in book.sheet_names}


def saved(path, sheets, author=OWN_AUTHOR):
    with xlsxwriter.Workbook(
        path, {"in_memory": True, "strings_to_formulas": False, "default_date_format": "d/m/yy"}
    ) as book:
        book.set_properties({"author": author})
        for name, rows in sheets.items():
            sheet = book.add_worksheet(name)
            for row, cells in enumerate(rows):
                sheet.write_row(row, 0, cells)
    return path
