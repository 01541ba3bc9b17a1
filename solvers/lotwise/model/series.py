"""Values that may change by period, and their form as arrays."""

import struct
from collections.abc import Sequence
from itertools import starmap
from types import NoneType
from typing import cast

import numpy as np
from numpy.typing import NDArray

Series = float | tuple[float, ...]
"""One number for all periods, or one a period."""

Limits = float | tuple[float | None, ...]
"""A series in which None switches the field off for that period."""

Floats = NDArray[np.float64]
Ints = NDArray[np.int64]
Flags = NDArray[np.bool_]


def expand(series: Limits | None, horizon: int, absent: float = 0.0) -> Floats:
    """A new array with a value for each period; `absent` stands in for None."""
    if not isinstance(series, tuple):
        return np.full(horizon, absent if series is None else series, dtype=float)
    values = np.array(series, dtype=float)
    values[np.isnan(values)] = absent
    return values


def stack(rows: Sequence[Limits | None], horizon: int, absent: float = 0.0) -> Floats:
    """Many series as one table, a row each. Treat it as read-only: constant rows may share memory."""
    kinds = set(map(type, rows))
    if kinds == {NoneType}:
        return np.broadcast_to(float(absent), (len(rows), horizon))
    if kinds == {tuple}:
        return _table(cast(Sequence[tuple[float | None, ...]], rows), horizon, absent)
    if kinds <= {int, float}:
        return np.broadcast_to(np.array(rows, dtype=float)[:, None], (len(rows), horizon))
    table = np.array([absent if row is None or isinstance(row, tuple) else row for row in rows], dtype=float)[:, None]
    if tuple not in kinds:
        return np.broadcast_to(table, (len(rows), horizon))
    table = table.repeat(horizon, axis=1)
    varying = [row for row in rows if isinstance(row, tuple)]
    table[[isinstance(row, tuple) for row in rows]] = _table(varying, horizon, absent)
    return table


def _table(rows: Sequence[tuple[float | None, ...]], horizon: int, absent: float) -> Floats:
    try:  # Packing is twice as fast as NumPy's own conversion, but knows no gaps.
        packed = bytearray().join(starmap(struct.Struct(f"{horizon}d").pack, rows))
    except struct.error:
        table = np.array(rows, dtype=float)
        table[np.isnan(table)] = absent
        return table
    return np.frombuffer(packed).reshape(len(rows), horizon)


def each_period(series: Limits | None, horizon: int) -> tuple[float | None, ...]:
    """Like `expand`, but with the numbers as they were stated, and the gaps kept."""
    return series if isinstance(series, tuple) else (series,) * horizon


def value_in(series: Limits | None, period: int, absent: float = 0.0) -> float:
    value = series[period] if isinstance(series, tuple) else series
    return absent if value is None else value


def entries(series: Limits | None) -> tuple[float, ...]:
    """The numbers that a series states, without its gaps."""
    if isinstance(series, tuple):
        return tuple(value for value in series if value is not None)
    return () if series is None else (series,)


def rounded(quantities: Floats, decimals: int = 9) -> Floats:
    """Removes the noise of arithmetic. Large quantities stay as they are, since rounding would add noise to them."""
    return np.where(np.abs(quantities) < 1e6, quantities.round(decimals), quantities)


def largest(series: Limits | None) -> float:
    return max(filter(None, series), default=0.0) if isinstance(series, tuple) else series or 0.0


def any_positive(series: Limits | None) -> bool:
    return any(series) if isinstance(series, tuple) else bool(series)
