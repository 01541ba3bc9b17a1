"""Every colour, by its role. The chart colours follow the Okabe-Ito set, which is safe for colour blindness."""

from enum import Enum


class Role(Enum):
    """Each value is the colour in the light theme and in the dark one."""

    WINDOW = ("#f4f5f7", "#1a1d22")
    SURFACE = ("#ffffff", "#22262d")
    """This is the background of charts, tables and cards."""
    SUNKEN = ("#f8f9fb", "#1e2228")
    HOVER = ("#e9ecf1", "#2e343d")
    BORDER = ("#d9dde4", "#39404b")
    GRID = ("#eceef2", "#2e333c")
    TEXT = ("#1b2330", "#e6e9ee")
    MUTED = ("#5f6b7c", "#9ba5b4")
    FAINT = ("#a0a9b6", "#667080")
    ACCENT = ("#0b6bcb", "#5aa9f5")
    ON_ACCENT = ("#ffffff", "#0c1726")
    SELECTION = ("#dcebfb", "#27405c")
    GOOD = ("#0a7a55", "#4cc9a0")
    WARNING = ("#96600a", "#f0b84d")
    WARNING_FILL = ("#fdf3dc", "#3d331c")
    ERROR = ("#c0302b", "#ff8a80")
    ERROR_FILL = ("#fdeae8", "#45272a")

    DEMAND = ("#b4bdca", "#66717f")
    ORDERS = ("#0072b2", "#56a8e8")
    STOCK = ("#009e73", "#35c49b")
    BACK_ROOM = ("#56b4e9", "#9ad4f5")
    TRANSFER = ("#7a63c2", "#a995ea")
    BACKLOG = ("#e69f00", "#f2b632")
    LOST = ("#7d4a2b", "#c9966f")
    WASTE = ("#d55e00", "#f5803c")
    PRICE = ("#cc79a7", "#e59cc4")

    __hash__ = object.__hash__  # Enum's own is written in Python, and every painted cell looks up a role.


SERIES = (Role.ORDERS, Role.BACK_ROOM, Role.TRANSFER, Role.PRICE, Role.STOCK, Role.BACKLOG, Role.LOST, Role.WASTE)
"""Things that have no colour of their own, such as suppliers, take these in turn."""
