"""Numbers in messages."""


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def units(quantity: float, decimals: int = 6) -> str:
    """With no more decimals than it needs: "1,200" or "0.25"."""
    return f"{quantity:,.{decimals}f}".rstrip("0").rstrip(".")
