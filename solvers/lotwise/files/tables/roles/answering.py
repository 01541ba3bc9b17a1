"""Columns as the answers to a question."""

from collections.abc import Iterable

from lotwise.files.tables.choices import Answer, Detail, Shape
from lotwise.files.tables.notes import name_list
from lotwise.files.tables.roles.columns import Column, in_order, references
from lotwise.model.errors import quoted

MOST_ANSWERS = 12


def answers(choice: str, columns: Iterable[Column]) -> list[Answer]:
    return [Answer(column.label, **{choice: column.reference}) for column in columns][:MOST_ANSWERS]


def order_answers(quantities: Iterable[Column]) -> list[Answer]:
    return [
        Answer(
            f"On order, in {quoted(column.label, 30)}",
            layout=Shape.ITEM_TABLE,
            details=(Detail(field="on_order", column=column.reference),),
        )
        for column in quantities
    ]


def picking(*picks: list[Column]) -> list[Answer]:
    distinct = dict.fromkeys(tuple(pick) for pick in picks if pick)
    return [Answer(name_list((c.label for c in pick), 4), columns=references(pick)) for pick in distinct]


def as_codes(column: Column) -> Answer:
    return Answer("Codes of items, and each row is one unit", item=column.reference, count_rows=True)


def naming(*parts: Column) -> tuple[str, ...]:
    """The choice by which several columns together name an item."""
    return references(in_order(parts))
