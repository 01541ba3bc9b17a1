"""The tables of a web page as rows of cells, however few of its tags are closed."""

import html
from dataclasses import dataclass, field
from functools import cached_property
from itertools import islice

from lotwise.files.tables.sources.html_tags import TagStyle, TagStyleReader, tokens
from lotwise.model import InputError

_DEEPEST = 200
_SECTIONS = ("thead", "tbody", "tfoot")
_LINE_BREAKS = frozenset(("br", "p", "div", "li", "/p", "/div", "/li"))
_BREAK = "\0"  # Stands for a line break among a cell's text, where those of the file count as spaces.


@dataclass(slots=True)
class Row:
    section: int
    hidden: bool
    texts: list[str] = field(default_factory=list)
    styles: list[TagStyle] = field(default_factory=list)


@dataclass
class HtmlTable:
    hidden: bool = False
    caption: str = ""
    rows: list[Row] = field(default_factory=list)
    columns: list[TagStyle] = field(default_factory=list)

    @cached_property
    def holds_data(self) -> bool:
        """Whether it has two rows of several cells, unlike a title or a frame round other tables."""
        full_rows = (row for row in self.rows if len(row.texts) > 1 and any(row.texts))
        return len(list(islice(full_rows, 2))) == 2

    @cached_property
    def width(self) -> int:
        return max((sum(cell.width for cell in row.styles) for row in self.rows if len(row.styles) > 1), default=1)


def find_tables(page: str) -> list[HtmlTable]:
    """The tables that are shown and have any text, in the page's order."""
    style_of, page_itself = TagStyleReader(page), _OpenTable(hidden=False)
    opened = [page_itself]

    def close() -> None:
        inner = opened.pop()
        opened[-1].take(inner.finish())

    for tag, attributes, text in tokens(page.replace(_BREAK, "")):
        if text:
            opened[-1].add(text)
        elif tag and (tag := tag.lower()) == "table":
            if len(opened) > 1 and not opened[-1].in_cell:
                close()
            opened.append(_OpenTable(style_of(attributes or "").hidden))
            if len(opened) > _DEEPEST:
                raise InputError("The web page is damaged: its tables are never closed.")
        elif tag and len(opened) > 1:
            if tag == "/table":
                close()
            else:
                opened[-1].meet(tag, attributes or "", style_of)
    while len(opened) > 1:
        close()
    return page_itself.inner


class _OpenTable:
    def __init__(self, hidden: bool) -> None:
        self.inner: list[HtmlTable] = []
        self._table = HtmlTable(hidden)
        self._foot: list[Row] = []
        self._row: Row | None = None
        self._pieces: list[str] | None = None
        """The text so far of the open cell or caption."""
        self._section, self._in_foot, self._section_hidden = 0, False, False

    @property
    def in_cell(self) -> bool:
        return self._pieces is not None

    def add(self, text: str) -> None:
        if self._pieces is not None:
            self._pieces.append(text)

    def meet(self, tag: str, attributes: str, style_of: TagStyleReader) -> None:
        if tag in ("td", "th"):
            self._end_cell()
            (self._row or self._start_row(hidden=False)).styles.append(style_of(attributes))
            self._pieces = []
        elif tag in ("/td", "/th", "/caption"):
            self._end_cell()
        elif tag == "tr":
            self._end_cell()
            self._start_row(style_of(attributes).hidden)
        elif tag in ("/tr", "caption"):
            self._end_cell()
            self._row, self._pieces = None, [] if tag == "caption" else None
        elif tag in _LINE_BREAKS:
            self.add(_BREAK)
        elif tag == "col":
            self._table.columns.append(style_of(attributes))
        elif tag.lstrip("/") in _SECTIONS:
            self._end_cell()
            self._row, self._section = None, self._section + 1
            self._in_foot, self._section_hidden = tag == "tfoot", style_of(attributes).hidden

    def take(self, tables: list[HtmlTable]) -> None:
        """Adds the tables within a cell. Small ones may only lay out its text, so they count as that too."""
        self.inner += tables
        if not any(table.holds_data for table in tables):
            self.add(html.escape(" ".join(text for table in tables for row in table.rows for text in row.texts)))

    def finish(self) -> list[HtmlTable]:
        self._end_cell()
        table = self._table
        table.rows += self._foot  # Older pages have the foot before the body.
        if table.hidden:
            return []
        if table.holds_data:
            return [table, *(inner for inner in self.inner if inner.holds_data)]
        return self.inner or ([table] if any(any(row.texts) for row in table.rows) else [])

    def _start_row(self, hidden: bool) -> Row:
        self._row = Row(self._section, hidden or self._section_hidden)
        (self._foot if self._in_foot else self._table.rows).append(self._row)
        return self._row

    def _end_cell(self) -> None:
        if self._pieces is None:
            return
        text, self._pieces = " ".join(html.unescape("".join(self._pieces)).split()), None
        if _BREAK in text:
            text = "\n".join(filter(None, map(str.strip, text.split(_BREAK))))
        if self._row:
            self._row.texts.append(text)
        else:
            self._table.caption = text
