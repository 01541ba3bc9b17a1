"""Negative quantities: returns among sales, but in a ledger of stock, what goes out."""

import numpy as np

from lotwise.files.tables.choices import Answer, Choices, Doubt, Question
from lotwise.files.tables.notes import Notes, row_list
from lotwise.model import Floats, Ints
from lotwise.model.wording import figure

_LEDGER_SHARE = 0.35


def signed(values: Floats, rows: Ints, choices: Choices, notes: Notes) -> Floats:
    """Applies the choice of what negative quantities mean, and asks for one if many are negative."""
    if not (negative := values < 0).any():
        return values
    share = negative.sum() / np.count_nonzero(values)
    is_like_a_ledger = share == 1 or (share >= _LEDGER_SHARE and negative.sum() > 2)
    if is_like_a_ledger and choices.negatives is None and not choices.skip_returns:
        issues = Answer("Demand: what goes out is negative", negatives="demand")
        returns = Answer("Returns, to be taken off the demand", negatives="returns")
        problem = f"{'All' if share == 1 else 'Many'} quantities are negative. What are those?"
        raise Question(problem, issues, returns, doubt=Doubt.SLIGHT if share == 1 else Doubt.LEANING)
    if choices.negatives == "demand":
        notes.append("Negative quantities are read as demand, and positive ones are left out.")
        return np.maximum(-values, 0)
    fate = "left out" if choices.skip_returns else "taken off the demand of their period"
    notes.append(
        f"Negative quantities (returns) of {figure(-values[negative].sum(), ',.10g')} in all were {fate}: "
        f"{row_list(rows[negative.any(axis=1)])}."
    )
    return np.maximum(values, 0) if choices.skip_returns else values
