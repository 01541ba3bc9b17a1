"""Which sheet of a workbook is to be imported. Its cells count for more than its name."""

from contextlib import suppress
from enum import IntEnum

from lotwise.files.tables import vocabulary
from lotwise.files.tables.choices import Answer, Choices, Doubt, Progress, Question, Shape
from lotwise.files.tables.contents import Content
from lotwise.files.tables.filling import with_merged_cells
from lotwise.files.tables.groups import ungrouped
from lotwise.files.tables.headings import find_headings
from lotwise.files.tables.names import name_key
from lotwise.files.tables.roles.search import LayoutSearch
from lotwise.files.tables.sheet import Sheet
from lotwise.files.tables.sources.source import Source
from lotwise.files.tables.topics import NO_DEMAND, topic_of
from lotwise.model import InputError
from lotwise.model.errors import quoted
from lotwise.model.kinds import suggestion

_QUANTITY_SHEETS = ("units", "quantity", "quantities", "qty", "volume")


class SheetKind(IntEnum):
    NO_TABLE = 0
    NUMBERS = 1
    DETAILS = 2
    DEMAND = 3


def sheet_named(wanted: str, names: tuple[str, ...]) -> str:
    for name in (*(name for name in names if name == wanted), *names):
        if name_key(name) == name_key(wanted):
            return name
    if wanted.isdecimal() and 1 <= int(wanted) <= len(names):
        return names[int(wanted) - 1]
    raise InputError(f"The workbook has no sheet {quoted(wanted)}. {suggestion(wanted, names)}")


def choose_sheet(source: Source, choices: Choices, progress: Progress) -> str:
    names = source.sheet_names
    if choices.sheet is not None and source.is_workbook:
        return sheet_named(choices.sheet, names)
    if len(names) == 1:
        return names[0]
    named = [name for name in names if vocabulary.words_of(name) in (*vocabulary.DEMAND_SHEETS, *_QUANTITY_SHEETS)]
    if len(named) == 1 and (
        source.written_by_lotwise or sheet_kind(source.sheet(named[0], choices, progress)) is SheetKind.DEMAND
    ):
        return named[0]
    sheets = {name: source.sheet(name, choices, progress) for name in names}
    kinds = {name: sheet_kind(sheet) for name, sheet in sheets.items()}
    best = max(kinds.values())
    candidates = [name for name in names if kinds[name] is best or (best is SheetKind.DETAILS and kinds[name])]
    if len(candidates) == 1 or best is SheetKind.NO_TABLE:
        return candidates[0]
    candidates.sort(
        key=lambda name: (name not in named, topic_of(name) in NO_DEMAND, -kinds[name], -sheets[name].height)
    )
    answers = [Answer(name, sheet=name) for name in candidates]
    raise Question("Several sheets have a table. Which one is to be imported?", *answers, doubt=Doubt.LEANING)


def sheet_kind(sheet: Sheet) -> SheetKind:
    choices = Choices(keep_totals=True)
    try:
        headings = ungrouped(with_merged_cells(find_headings(sheet)), choices, [])
        search = LayoutSearch(headings, choices)
        with suppress(Question):
            search.layout()
    except InputError:
        return SheetKind.NO_TABLE
    if search.shape is Shape.ITEM_TABLE:
        return SheetKind.DETAILS
    if not {Content.NUMBER, Content.DATE} & set(headings.contents):
        return SheetKind.NO_TABLE
    return SheetKind.DEMAND if search.has_periods and headings.rows else SheetKind.NUMBERS
