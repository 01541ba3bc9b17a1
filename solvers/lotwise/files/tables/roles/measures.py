"""Where each period or item has several columns, such as Qty and Value: which of them are the demand."""

from collections.abc import Mapping

from lotwise.files.tables.choices import Answer, ColumnName, Doubt, Question
from lotwise.files.tables.grouping import grouped
from lotwise.files.tables.names import name_key
from lotwise.files.tables.roles.answering import MOST_ANSWERS
from lotwise.files.tables.roles.columns import Column, Columns
from lotwise.files.tables.topics import NO_DEMAND, Topic, topic_of
from lotwise.model import InputError
from lotwise.model.errors import quoted
from lotwise.model.kinds import suggestion


def of_one_measure(headed: Mapping[Column, tuple[str, str]], columns: Columns) -> list[Column]:
    """Picks the columns of demand, given each one's period or item and measure. If none overlap, it takes all."""
    if len(set(headed.values())) == len({name for name, _ in headed.values()}):
        return list(headed)
    of = grouped(headed, lambda column: headed[column][1])
    if columns.choices.quantity is not None:
        return _chosen(columns.choices.quantity, of, columns)
    possible = [m for m in of if topic_of(m) not in NO_DEMAND and "%" not in m and of[m][0].topic is not Topic.MONEY]
    named = [measure for measure in possible if topic_of(measure) is Topic.QUANTITY]
    if len(named or possible) == 1 and len(of[(named or possible)[0]]) == max(map(len, of.values())):
        return of[(named or possible)[0]]

    def unlikeliness(measure: str) -> tuple[float, ...]:
        first, is_actual = of[measure][0], "actual" in measure.casefold()
        return measure not in named, measure not in possible, not is_actual, not first.is_whole, first.size

    ranked = sorted(of, key=unlikeliness)
    answers = [Answer(m or of[m][0].label, quantity=m or of[m][0].reference) for m in ranked[:MOST_ANSWERS]]
    raise Question("Several kinds of column take turns. Which has the quantities?", *answers, doubt=Doubt.LEANING)


def _chosen(name: ColumnName, of: Mapping[str, list[Column]], columns: Columns) -> list[Column]:
    """The columns of the measure that the user chose, by its own name or by one of its columns."""
    position = columns.headings.find(name)
    by_name = [own for measure, own in of.items() if name_key(measure) == name_key(str(name))]
    by_column = [own for own in of.values() if any(column.position == position for column in own)]
    if not (by_name or by_column):
        raise InputError(f"The table has no columns of {quoted(str(name))}. {suggestion(str(name), of)}")
    return (by_name or by_column)[0]
