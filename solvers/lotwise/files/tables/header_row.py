"""Finds the row of headings below any titles."""

import numpy as np

from lotwise.files.tables.cell_codes import Value
from lotwise.files.tables.contents import PERIODS, Content, column_contents, content_of, counts_up, is_year
from lotwise.files.tables.numbers import has_digit
from lotwise.files.tables.sheet import Sheet, text_of
from lotwise.files.tables.topics import Topic, plain_topic_of
from lotwise.files.tables.vocabulary import field_named
from lotwise.model import Ints

_SEARCHED_ROWS = 40


def likeliest_row(sheet: Sheet, filled: Ints) -> int:
    """The row among those `filled` that looks most like headings, or -1 if none does."""
    candidates = filled[:_SEARCHED_ROWS]
    below = column_contents(sheet, filled[len(filled) // 2 :][:200])[:200]
    scores, within_data = [], False
    for row in candidates.tolist():
        cells = sheet.row(row, most=len(below))
        named = any(isinstance(cell, str) and is_usual_heading(cell) for cell in cells[:20])
        scores.append(_score(cells, below) if named or not within_data else 0)
        figures = sum(content_of(cell) is Content.NUMBER and not is_year(text_of(cell)) for cell in cells)
        within_data |= scores[-1] == 0 and figures > 1
    best = int(np.argmax(scores))
    widths = np.count_nonzero(sheet.grid[candidates], axis=1)
    # A row of titles is not mistaken for headings if the table below it is far wider.
    return int(candidates[best]) if scores[best] > 0 and 2 * widths[best] + 1 >= np.median(widths[best:]) else -1


def are_only_headings(sheet: Sheet, filled: Ints) -> bool:
    """Whether the sheet has no data: perhaps some titles, and then only a row of periods."""
    contents = [list(map(content_of, sheet.row(row))) for row in filled[-2:].tolist()]
    periods = [sum(content in PERIODS for content in row) for row in contents]
    return Content.NUMBER not in contents[-1] and periods[-1] > 1 and sum(periods[:-1]) < 2


def _score(cells: list[Value], below: tuple[Content, ...]) -> float:
    """How much a row looks like headings; 0 if it looks like data."""
    contents = [content_of(cell) for cell in cells]
    texts = [text_of(cell) for cell, content in zip(cells, contents, strict=True) if content is Content.TEXT]
    if any(own is under and own in (Content.DATE, Content.TIME) for own, under in zip(contents, below, strict=True)):
        return 0
    known = sum(map(is_usual_heading, texts))
    numbers = [text_of(cell) for cell, content in zip(cells, contents, strict=True) if content is Content.NUMBER]
    score = float(len(cells) - len(numbers) - contents.count(Content.NOTHING))
    if numbers:
        tops_periods = below[0] in PERIODS and contents[0] in (Content.TEXT, Content.NOTHING)
        names_its_column = any(map(_names_rows, texts))
        if not (names_its_column or tops_periods or counts_up(numbers)):
            periods = contents.count(Content.DATE) + contents.count(Content.PERIOD)
            return score if periods > max(1, len(numbers)) else 0
        score += len(numbers) - 0.5
    pairs = zip(contents, below, strict=True)
    score += sum(own in PERIODS and under is Content.NUMBER for own, under in pairs)
    blank_corner = contents[0] is Content.NOTHING and below[0] is not Content.NOTHING and score > 0
    return score + blank_corner + 2 * min(known, 3) - 0.5 * (len(texts) - len(set(texts)))


def _names_rows(text: str) -> bool:
    """Whether it heads a column of items or periods, as "Product" does and "Product 1" does not."""
    return plain_topic_of(text) in (Topic.ITEM, Topic.CALENDAR) and not has_digit(text)


def is_usual_heading(text: str) -> bool:
    if text.rstrip().endswith(":"):  # "Date:" introduces a detail of the export.
        return False
    return _names_rows(text) or plain_topic_of(text) is Topic.QUANTITY or bool(field_named(text))
