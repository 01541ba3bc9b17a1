"""Headings in several rows: years over months, or months over Qty and Value."""

from lotwise.files.tables.calendar_words import run_of_months
from lotwise.files.tables.contents import FIGURES, PERIODS, Content, content_of, counts_up, is_period, is_year
from lotwise.files.tables.header_row import is_usual_heading
from lotwise.files.tables.labels import bare_word
from lotwise.files.tables.names import clean_name
from lotwise.files.tables.sheet import Sheet
from lotwise.files.tables.topics import Topic, plain_topic_of

_MOST_ROWS = 4


def heading_rows(sheet: Sheet, row: int, contents: tuple[Content, ...], last: int) -> range:
    """A row of headings with its neighbours that belong to it, down to the row `last` at most."""
    figures = [column for column, content in enumerate(contents) if content in FIGURES]
    top = bottom = row
    while bottom < last and bottom - top < _MOST_ROWS - 1 and _continues(sheet, bottom + 1, figures, contents):
        bottom += 1
    while top > 0 and bottom - top < _MOST_ROWS - 1 and _divides(sheet, top - 1, bottom, figures):
        top -= 1
    return range(top, bottom + 1)


def _cells(sheet: Sheet, row: int, columns: list[int]) -> list[str]:
    return [clean_name(sheet.text(row, column)) for column in columns]


def _continues(sheet: Sheet, row: int, figures: list[int], contents: tuple[Content, ...]) -> bool:
    """Whether a row is no data, but divides the headings above it."""
    for column, content in enumerate(contents):
        own, above = sheet.text(row, column), sheet.text(row - 1, column)
        if content not in FIGURES and own and not is_usual_heading(own) and (above or content is not Content.TEXT):
            return False
    cells = list(filter(None, _cells(sheet, row, figures)))
    numbers = [cell for cell in cells if content_of(cell) is Content.NUMBER]
    if numbers and not _numbers_periods(numbers):
        return False
    return len(cells) > 1 and _divides(sheet, row - 1, row, figures)


def _numbers_periods(numbers: list[str]) -> bool:
    """Whether the numbers count periods. They may start again from 1, as days under months do."""
    starts = [at for at, number in enumerate(numbers) if at == 0 or number.lstrip("0") == "1"]
    runs = [numbers[start:end] for start, end in zip(starts, [*starts[1:], len(numbers)], strict=True)]
    return len(numbers) > len(runs) and all(len(run) == 1 or counts_up(run) for run in runs)


def _divides(sheet: Sheet, upper: int, lower: int, figures: list[int]) -> bool:
    """Whether the cells of the upper row span those of the lower, and say something that they do not."""
    pairs = [(a, b) for a, b in zip(_cells(sheet, upper, figures), _cells(sheet, lower, figures), strict=True) if b]
    above, below = [a for a, _ in pairs if a], [b for _, b in pairs]
    if not above or len(below) < 2:
        return False
    spans = len(set(above)) < len(below)
    periods = sum(is_period(cell) or (spans and content_of(cell) is Content.NUMBER) for cell in below)
    periods = max(periods, len(run_of_months(list(map(bare_word, below[:100])))))
    longer = sum(is_year(cell) or content_of(cell) in (*PERIODS, Content.QUARTER) for cell in above)
    if 2 * periods > len(below) and 2 * longer >= len(above):
        return True
    measures = sum(plain_topic_of(cell) in (Topic.QUANTITY, Topic.MONEY) for cell in below)
    return spans and ((len(set(below)) < len(below) and len(set(above)) > 1) or (measures > 1 and longer > 0))


def stacked(sheet: Sheet, rows: range, contents: tuple[Content, ...]) -> tuple[tuple[str, ...], ...]:
    """What stands above each column. A heading reaches to the right as far as the next, or as it is merged."""
    columns = list(range(sheet.width))
    lines = [_cells(sheet, row, columns) for row in rows]
    ends = {(block.top, block.left): block.right for block in sheet.looks.merged}
    for depth, line in enumerate(lines[:-1]):
        spanning, end = "", -1
        for column in columns:
            if line[column] or any(higher[column] != higher[column - 1] for higher in lines[:depth]):
                spanning = line[column] if contents[column] in FIGURES else ""
                end = ends.get((rows[depth], column), sheet.width)
            elif column <= end and any(lower[column] for lower in lines[depth + 1 :]):
                line[column] = spanning
    parts = [tuple(dict.fromkeys(line[column] for line in lines if line[column])) for column in columns]
    return tuple(own if content in FIGURES else own[-1:] for own, content in zip(parts, contents, strict=True))
