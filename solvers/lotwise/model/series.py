"""Values that may change by period, and their form as arrays."""

from collections.abc import Sequence
from itertools import chain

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
    varying = [row for row in rows if isinstance(row, tuple)]
    table = np.array([absent if row is None or isinstance(row, tuple) else row for row in rows], dtype=float)[:, None]
    if not varying:
        return np.broadcast_to(table, (len(rows), horizon))
    table = table.repeat(horizon, axis=1)
    values = np.fromiter(chain.from_iterable(varying), float, len(varying) * horizon)
    table[[isinstance(row, tuple) for row in rows]] = values.reshape(-1, horizon)
    table[np.isnan(table)] = absent
    return table


def value_in(series: Limits | None, period: int, absent: float = 0.0) -> float:
    value = series[period] if isinstance(series, tuple) else series
    return absent if value is None else value


def entries(series: Limits | None) -> tuple[float, ...]:
    """The numbers that a series states, without its gaps."""
    if isinstance(series, tuple):
        return tuple(value for value in series if value is not None)
    return () if series is None else (series,)


def any_positive(series: Limits | None) -> bool:
    return any(series) if isinstance(series, tuple) else bool(series)
