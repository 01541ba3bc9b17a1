"""A program as LP or free MPS text, using only what all the common solvers read alike."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import groupby
from typing import NamedTuple

import numpy as np

from lotwise.milp.program import Program
from lotwise.model.precision import NEGLIGIBLE

_OBJECTIVE = "net_cost"
_ONE = "one"
_LINE_WIDTH = 100  # Some readers cut a line at 255 characters.
_MPS_SENSES = {"=": "E", ">=": "G", "<=": "L"}

_Terms = list[tuple[str, float]]


@dataclass
class _Column:
    name: str
    cost: float
    lower: float
    upper: float
    integer: bool


class _Row(NamedTuple):
    name: str
    terms: _Terms
    sense: str
    side: float


def lp_lines(program: Program) -> Iterator[str]:
    columns, rows = _portable(program)
    yield "Minimize"
    yield from _wrapped([f"{_OBJECTIVE}:", *_products(_objective(columns, rows))])
    yield "Subject To"
    for row in rows:
        yield from _wrapped([f"{row.name}:", *_products(row.terms), f"{row.sense} {_number(row.side)}"])
    yield "Bounds"
    for column in columns:
        if (column.lower, column.upper) != (0, math.inf):
            upper = "+inf" if column.upper == math.inf else _number(column.upper)
            yield f" {_number(column.lower)} <= {column.name} <= {upper}"
    if integers := [column.name for column in columns if column.integer]:
        yield "General"
        yield from _wrapped(integers)
    yield "End"


def mps_lines(program: Program) -> Iterator[str]:
    columns, rows = _portable(program)
    entries: dict[str, _Terms] = {column.name: [] for column in columns}
    for name, terms in [(_OBJECTIVE, _objective(columns, rows)), *((row.name, row.terms) for row in rows)]:
        for column_name, weight in terms:
            entries[column_name].append((name, weight))
    yield "NAME lotwise FREE"  # Without the last word, CBC guesses from each line whether the fields are fixed.
    yield "ROWS"
    yield f" N {_OBJECTIVE}"
    yield from (f" {_MPS_SENSES[row.sense]} {row.name}" for row in rows)
    yield "COLUMNS"
    for integer, run in groupby(columns, lambda column: column.integer):
        lines = (f" {column.name} {row} {_number(weight)}" for column in run for row, weight in entries[column.name])
        yield from (" MARKER 'MARKER' 'INTORG'", *lines, " MARKER 'MARKER' 'INTEND'") if integer else lines
    yield "RHS"
    yield from (f" SIDE {row.name} {_number(row.side)}" for row in rows if row.side)
    yield "BOUNDS"
    for column in columns:
        yield from _mps_bounds(column)
    yield "ENDATA"


def _portable(program: Program) -> tuple[list[_Column], list[_Row]]:
    """The same program without what some reader refuses or takes differently.

    A variable that equals 1 carries the objective's constant, which GLPK refuses in LP and negates in MPS. It also
    sees to it that the file has a variable and a constraint.
    """
    integer, (lower, upper) = program.integers(), program.column_bounds()
    lower = np.where(integer, np.ceil(lower - NEGLIGIBLE), lower)  # GLPK wants whole bounds on whole variables.
    upper = np.where(integer, np.floor(upper + NEGLIGIBLE), upper)
    names = program.column_names()
    columns = list(map(_Column, names, program.costs().tolist(), lower.tolist(), upper.tolist(), integer.tolist()))
    columns.append(_Column(_ONE, float(program.objective.constant[0]), 0, math.inf, integer=False))
    rows = [*_one_sided_rows(program, names), _Row(f"{_ONE}_is_1", [(_ONE, 1)], "=", 1)]
    for column in columns:
        if column.lower > column.upper:  # As bounds these are a fault in the file; as a row, they are infeasible.
            rows.append(_Row(f"{column.name}_bound", [(column.name, 1)], "<=", column.upper))
            column.upper = math.inf
    return columns, rows


def _one_sided_rows(program: Program, column_names: list[str]) -> Iterator[_Row]:
    """A range becomes two rows. A row without variables is kept only if it cannot hold."""
    matrix, (lower, upper) = program.matrix(), program.row_bounds()
    every_term = list(zip([column_names[index] for index in matrix.index.tolist()], matrix.value.tolist(), strict=True))
    start = matrix.start.tolist()
    for row, (name, least, most) in enumerate(zip(program.row_names(), lower.tolist(), upper.tolist(), strict=True)):
        terms = every_term[start[row] : start[row + 1]]
        if not terms:
            if least <= 0 <= most:
                continue
            terms, least, most = [(_ONE, 1)], least + 1, most + 1
        if least == most:
            yield _Row(name, terms, "=", least)
            continue
        ranged = math.isfinite(least) and math.isfinite(most)
        if math.isfinite(least):
            yield _Row(f"{name}_least" if ranged else name, terms, ">=", least)
        if math.isfinite(most):
            yield _Row(f"{name}_most" if ranged else name, terms, "<=", most)


def _objective(columns: list[_Column], rows: list[_Row]) -> _Terms:
    """A cost of 0 is written only to declare a variable that no row has, and so that there is always a term."""
    declared = {name for row in rows for name, _ in row.terms} - {_ONE}
    return [(column.name, column.cost) for column in columns if column.cost or column.name not in declared]


def _mps_bounds(column: _Column) -> Iterator[str]:
    if (column.lower, column.upper) == (-math.inf, math.inf):
        yield f" FR BOUND {column.name}"
        return
    if column.lower == -math.inf:
        yield f" MI BOUND {column.name}"
    elif column.lower:
        yield f" LO BOUND {column.name} {_number(column.lower)}"
    if column.upper < math.inf:
        yield f" UP BOUND {column.name} {_number(column.upper)}"
    elif column.integer:
        yield f" PL BOUND {column.name}"  # A whole variable without a bound is taken to be binary.


def _products(terms: _Terms) -> list[str]:
    return [f"{'-' if weight < 0 else '+'} {_number(abs(weight))} {name}" for name, weight in terms]


def _number(value: float) -> str:
    """The shortest text that reads back as the same number."""
    return repr(value + 0.0).removesuffix(".0")


def _wrapped(parts: list[str]) -> Iterator[str]:
    line = ""
    for part in parts:
        if line and len(line) + len(part) >= _LINE_WIDTH:
            yield line
            line = "  "
        line += f" {part}"
    yield line
