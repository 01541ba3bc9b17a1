"""The tasks as a table. A line is worded only when it is seen."""

from collections.abc import Collection
from dataclasses import dataclass
from typing import Any

import numpy as np

from lotwise.model import Cell, Ints
from lotwise.result import Result
from lotwise.week.to_do import Concern, ToDo, ToDoLine
from lotwise_gui.theme import Role, colour
from lotwise_gui.views.report_table import ReportColumn, ReportModel
from lotwise_gui.views.to_do.wording import TITLES, cause_of, story, when
from lotwise_gui.widgets.plain_text import tooltip
from lotwise_gui.widgets.table_parts import LEFT, Data, Index


@dataclass(frozen=True, eq=False)
class TaskList:
    result: Result
    tasks: ToDo
    own: Collection[str]
    """The names of the items whose orders were changed by hand."""

    def name(self, task: ToDoLine) -> str:
        return self.result.scenario.items[task.item].name

    def text(self, task: ToDoLine) -> str:
        return story(self.result, task, self.name(task) in self.own).text

    def cause(self, task: ToDoLine) -> Cell | None:
        return cause_of(self.result, task, self.name(task) in self.own)

    def matching(self, words: str) -> Ints:
        """Returns the lines whose item, or one of its suppliers, has all the words."""
        if not (wanted := words.casefold().split()):
            return np.arange(len(self.tasks))
        items = self.result.scenario.items
        names = (" ".join([item.name, *(each.name for each in item.suppliers)]).casefold() for item in items)
        return np.flatnonzero(np.array([all(word in name for word in wanted) for name in names])[self.tasks.items])


class TasksModel(ReportModel):
    def __init__(self) -> None:
        super().__init__()
        self.listed: TaskList | None = None
        self.faded = False

    def show_lines(self, listed: TaskList, lines: Ints) -> None:
        self.listed, tasks = listed, listed.tasks
        columns: list[ReportColumn[int]] = [
            ReportColumn("What", lambda line: TITLES[tasks[line].concern][0], LEFT),
            ReportColumn("Item", lambda line: listed.name(tasks[line]), LEFT),
            ReportColumn("When", lambda line: when(tasks.scenario, tasks[line]), LEFT),
            ReportColumn("Details", lambda line: listed.text(tasks[line]), LEFT),
        ]
        self.show_rows(lines, columns)

    def clear(self) -> None:
        self.show_rows((), ())
        self.listed = None

    def task(self, row: int) -> ToDoLine:
        assert self.listed
        return self.listed.tasks[self.rows[row]]

    def keys(self, rows: Ints, concern: Concern) -> list[tuple[int, int]]:
        """Returns the item and the source of those rows that have this concern."""
        return [(task.item, task.source) for task in map(self.task, rows.tolist()) if task.concern == concern]

    def data(self, index: Index, role: int = Data.DisplayRole) -> Any:
        if role == Data.ForegroundRole and (self.faded or index.column() == 0):
            return colour(Role.FAINT if self.faded else TITLES[self.task(index.row()).concern][1])
        if role == Data.ToolTipRole:
            return tooltip(super().data(index))
        return super().data(index, role)
