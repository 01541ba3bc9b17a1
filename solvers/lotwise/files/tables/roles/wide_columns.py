"""Which columns of a wide table are its periods, or its items."""

import difflib
from collections import Counter
from collections.abc import Mapping

import numpy as np

from lotwise.files.tables import vocabulary
from lotwise.files.tables.calendar_words import MONTHS
from lotwise.files.tables.choices import Answer, Doubt, Question
from lotwise.files.tables.contents import FIGURES, Content, content_of
from lotwise.files.tables.dates import date_spelling
from lotwise.files.tables.labels import bare_word, unit_named
from lotwise.files.tables.names import name_key
from lotwise.files.tables.notes import name_list
from lotwise.files.tables.roles.columns import Column, Columns
from lotwise.files.tables.roles.impostors import impostors
from lotwise.files.tables.roles.period_headings import PeriodHeading
from lotwise.files.tables.sums import adds_up
from lotwise.files.tables.topics import Topic, plain_topic_of, topic_of
from lotwise.model import InputError
from lotwise.model.errors import quoted
from lotwise.model.kinds import suggestion

_NO_DEMAND = (Topic.MONEY, Topic.STOCK, Topic.CIRCUMSTANCE, Topic.PARTY, Topic.DOCUMENT, Topic.REMARK, Topic.KIND)


def figure_columns(free: list[Column], columns: Columns) -> list[Column]:
    """A column without a heading, beside others that have one, is someone's scribble."""
    return [c for c in free if c.content in FIGURES and (c.title or not columns.headings.rows)]


def period_columns(headed: Mapping[Column, PeriodHeading], free: list[Column], columns: Columns) -> list[Column]:
    others = [c for c in figure_columns(free, columns) if c not in headed and not vocabulary.is_statistic(c.title)]
    unknown = [c for c in others if c.plain_topic is None and content_of(c.title) is Content.TEXT]
    if not headed:
        return others
    periods = _one_measure({c: headed[c] for c in free if c in headed}, columns)
    if len(headed) == 1 and (unknown := [c for c in unknown if c.content is Content.NUMBER and not c.is_counter]):
        raise _which_columns(f"Only {quoted(periods[0].label)} is a known period.", "periods", periods, unknown)
    between = [c for c in unknown if periods and periods[0].position < c.position < periods[-1].position]
    between = [column for column in between if any(map(str.isalpha, column.title))]
    ordered = sorted([*periods, *between], key=lambda column: column.position)
    if suspects := {*between, *_longer_periods({column: headed[column].period for column in periods})}:
        figures = np.nan_to_num([c.numbers if len(c.numbers) else np.zeros(len(c.codes)) for c in ordered])
        totals = adds_up(figures, [column in suspects for column in ordered])
        ordered = [column for column, is_total in zip(ordered, totals, strict=True) if not is_total]
    if odd := [
        c for c in ordered if c in between and not difflib.get_close_matches(bare_word(c.title), MONTHS, 1, 0.8)
    ]:
        known = [column for column in ordered if column not in odd]
        raise _which_columns(f"{quoted(odd[0].label)} stands among the periods.", "periods", known, odd)
    return ordered


def _longer_periods(periods: Mapping[Column, str]) -> list[Column]:
    """Months among weeks may be their sums."""
    units = {
        c: spelled.precision if (spelled := date_spelling(p)) else unit_named(bare_word(p)) for c, p in periods.items()
    }
    usual = Counter(units.values()).most_common(1)
    return [column for column, unit in units.items() if unit != usual[0][0]]


def _one_measure(headed: Mapping[Column, tuple[str, str]], columns: Columns) -> list[Column]:
    """Where each period or item has several columns, such as Qty and Value, those of the demand."""
    measures = list(dict.fromkeys(measure for _, measure in headed.values()))
    if len(measures) < 2 or len(set(headed.values())) == len({name for name, _ in headed.values()}):
        return list(headed)
    if (wanted := columns.choices.quantity) is not None:
        by_column = (
            headed.get(columns.at(position)) if (position := columns.headings.find(wanted)) is not None else None
        )
        measure = (
            by_column[1] if by_column else next((m for m in measures if name_key(m) == name_key(str(wanted))), None)
        )
        if measure is None:
            raise InputError(f"The table has no columns of {quoted(str(wanted))}. {suggestion(str(wanted), measures)}")
        return [column for column in headed if headed[column][1] == measure]
    of = {measure: [column for column in headed if headed[column][1] == measure] for measure in measures}
    possible = [
        m for m in measures if topic_of(m) not in _NO_DEMAND and "%" not in m and of[m][0].topic is not Topic.MONEY
    ]
    named = [measure for measure in possible if topic_of(measure) is Topic.QUANTITY]
    if len(named or possible) == 1:
        return of[(named or possible)[0]]
    ranked = sorted(measures, key=lambda m: (m not in named, m not in possible, not of[m][0].is_whole))
    answers = [Answer(m or of[m][0].label, quantity=m or of[m][0].reference) for m in ranked[:12]]
    raise Question("Which of the columns that come again and again have the quantities?", *answers, doubt=Doubt.LEANING)


def item_columns(free: list[Column], date: Column | None, columns: Columns) -> dict[Column, str]:
    """Each with the name of its item."""
    figures = [c for c in figure_columns(free, columns) if c.plain_topic is not Topic.CALENDAR]
    parts = {column: columns.headings.parts[column.position] for column in figures}
    if stacked := {c: own for c, own in parts.items() if len(own) > 1 and not vocabulary.is_total(own[0])}:
        measured_above = all(plain_topic_of(own[0]) for own in stacked.values())
        named = {
            c: (own[-1], own[0]) if measured_above else (" ".join(own[:-1]), own[-1]) for c, own in stacked.items()
        }
        return {column: named[column][0] for column in _one_measure(named, columns)}
    if columns.choices.quantity is not None:
        chosen = columns.named(columns.choices.quantity)
        return {chosen: chosen.label}
    figures = [column for column in figures if not vocabulary.is_total(column.title)] or figures
    return {column: column.label for column in _demand_among(figures, date, columns)}


def _demand_among(figures: list[Column], date: Column | None, columns: Columns) -> list[Column]:
    quantities = [column for column in figures if column.plain_topic is Topic.QUANTITY]
    if len(figures) > 2:
        quantities = [column for column in quantities if not vocabulary.mentions_total(column.title)]
    if len(quantities) == 1 and not any(
        column.topic is Topic.QUANTITY for column in figures if column not in quantities
    ):
        return quantities  # One item, with its price or the like beside it.
    possible = [c for c in figures if c.plain_topic not in _NO_DEMAND or any(map(str.isdigit, c.title))]
    if not possible and figures:
        answers = [Answer(column.label, columns=(column.reference,)) for column in figures[:12]]
        raise Question("No heading speaks of demand. Which column has it?", *answers, doubt=Doubt.SLIGHT)
    if len(possible) < 2:
        return possible
    odd = impostors(possible, date)
    likely = [column for column in possible if column not in odd]
    spoken_for = [column for column in likely if column.topic in (Topic.QUANTITY, Topic.SALES)]
    spoken_for = [column for column in spoken_for if not vocabulary.mentions_total(column.title)]
    if len(quantities) > 1 and len({bare_word(column.title) for column in quantities}) > 1:
        reason, likely = "Several headings speak of quantities.", quantities[:1]
    elif odd:
        reason, likely = next(f"{quoted(column.label)} {why}." for column, why in odd.items()), spoken_for or likely
    elif 0 < len(spoken_for) < len(likely) and any(column.plain_topic for column in spoken_for):
        reason, likely = f"Only {name_list(column.label for column in spoken_for)} speaks of sales.", spoken_for
    elif len(possible) < len(figures) or (date and date.title and date.topic is None and columns.choices.date is None):
        raise _which_columns(
            "Nothing shows that every column of numbers is an item.", "items", likely, [], Doubt.SLIGHT
        )
    else:
        return possible
    raise _which_columns(reason, "items", likely, [c for c in possible if c not in likely], Doubt.LEANING)


def _which_columns(
    reason: str, role: str, likely: list[Column], others: list[Column], doubt: Doubt = Doubt.SLIGHT
) -> Question:
    everything = sorted([*likely, *others], key=lambda column: column.position)
    singles = [[column] for column in everything[:10]] if role == "items" else []
    picks = dict.fromkeys(tuple(column.reference for column in pick) for pick in (likely, everything, *singles))
    answers = [Answer(name_list(pick, 4), columns=pick) for pick in picks]
    return Question(f"{reason} Which columns are {role}?", *answers, doubt=doubt)
