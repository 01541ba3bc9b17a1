"""The labels of new periods, continued from the old ones as a spreadsheet would fill them."""


def later_labels(labels: int | tuple[str, ...], periods: int, horizon: int) -> int | tuple[str, ...]:
    """The labels of `horizon` periods, from `periods` on. One that follows no pattern is left blank."""
    if isinstance(labels, int):
        return horizon
    return (*labels[periods:], *[""] * horizon)[:horizon]
