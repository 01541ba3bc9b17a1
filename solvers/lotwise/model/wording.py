"""Numbers in messages. Every sentence for a planner writes them here, so that they can be typed back as they stand."""

from typing import NamedTuple


class Notation(NamedTuple):
    """The signs within a number."""

    decimal_mark: str = "."
    group_separator: str = ","


_notation = Notation()


def notation() -> Notation:
    return _notation


def use_notation(chosen: Notation) -> None:
    """Sets the notation of all later messages, in workers too. Until then they say 1,234.5, whatever the locale."""
    global _notation
    _notation = chosen


def figure(value: float, style: str = ",") -> str:
    """`style` is a format specification, such as ",.2f" or "g"."""
    return _in_notation(format(value, style))


def counted(count: int, noun: str) -> str:
    return f"{figure(count)} {noun}{'' if count == 1 else 's'}"


def units(quantity: float, decimals: int = 6) -> str:
    """A quantity with no more decimals than it needs: "1,200" or "0.25"."""
    return _in_notation(f"{quantity:,.{decimals}f}".rstrip("0").rstrip("."))


def money(amount: float) -> str:
    """An amount with two decimals unless it is whole: "1,200" or "0.50"."""
    return _in_notation(f"{amount:,.2f}".removesuffix(".00"))


def _in_notation(number: str) -> str:
    return number.translate({ord("."): _notation.decimal_mark, ord(","): _notation.group_separator})
