"""The Inputs sheet of the first release, as lines of the present one.

Its titles begin with the supplier's or resource's name, and a series starts in the column of the single values.
"""

import re
from collections.abc import Iterator, Sequence

from lotwise.files.tables.details.item_builder import column_of
from lotwise.files.tables.details.item_row import ItemRow, by_item, supplier_names
from lotwise.files.tables.own_workbook.lines import Line, cells_in
from lotwise.files.tables.own_workbook.titles import BY_PERIOD, YES, in_quotes, input_titled, names_input
from lotwise.files.tables.sheet import Sheet, text_of
from lotwise.model import Item, Supplier
from lotwise.model.kinds import ByPeriod

OLD_HEADINGS = ("Item", "Input", "Value, or one for each period")
_USE = re.compile(r"uses: (.*): (setup|per unit)", re.DOTALL)


def old_lines(sheet: Sheet, headings_row: int, item_rows: Sequence[ItemRow]) -> list[Line]:
    rows_of = by_item(item_rows)
    lines: list[Line] = []
    own: list[Line] = []
    used: dict[str, str] = {}
    for row in range(headings_row + 1, sheet.height):
        item, title, single, *others = cells_in(sheet, row, len(OLD_HEADINGS))
        line = Line(row, text_of(item), "", text_of(title), single, others)
        if line.item in rows_of:
            lines += _item_lines(_with_supplier(line, rows_of[line.item], used), rows_of[line.item])
        elif line.title and not line.item:
            own.append(line)
    resources = [Line(headings_row, "", "", f"Resources {in_quotes(name)}", YES, []) for name in used.values()]
    return [*(_scenario_line(line, used) for line in own), *resources, *lines]


def _capitalised(name: str) -> str:
    return name[0].upper() + name[1:]


def _with_supplier(line: Line, rows: list[ItemRow], used: dict[str, str]) -> Line:
    """Moves a supplier's name from the title to its own field, and adds any resource named to `used`."""
    for name in sorted(supplier_names(rows), key=len, reverse=True):
        if (title := line.title.removeprefix(f"{_capitalised(name)}: ")) == line.title:
            continue
        if use := _USE.fullmatch(title):
            used[_capitalised(use[1])] = use[1]
            title = f"uses {in_quotes(use[1])}: {use[2]}"
        if names_input(title, Supplier):  # Otherwise it is the item's, and the supplier is named "Market", say.
            return line._replace(supplier=name, title=title)
    return line


def _item_lines(line: Line, rows: list[ItemRow]) -> Iterator[Line]:
    if re.search(r"points \d+$", line.title) and len(line.by_period) == 1:
        yield line._replace(title=f"{line.title}: quantity", by_period=[])
        yield line._replace(title=f"{line.title}: cost", single=line.by_period[0], by_period=[])
        return
    if not names_input(line.title, owner := Supplier if line.supplier else Item):
        yield line  # The reader says what is wrong with it.
        return
    path, kind = input_titled(line.title, owner)
    # A series with only its first period filled looks like a single value. Items tells which, and pins are series.
    pointed_to = any(column_of(path) in row.on_inputs for row in rows if line.supplier in ("", row.supplier))
    yield _spread(line, isinstance(kind, ByPeriod) and kind.gaps and (pointed_to or path == ("pinned",)))


def _scenario_line(line: Line, used: dict[str, str]) -> Line:
    name, _, field = line.title.rpartition(": ")
    if field == "capacity":
        line = line._replace(title=f"Resources {in_quotes(used.get(name, name))}: capacity")
    return _spread(line, False)


def _spread(line: Line, is_series: bool) -> Line:
    if is_series or line.by_period:
        return line._replace(single=BY_PERIOD, by_period=[line.single, *line.by_period])
    return line
