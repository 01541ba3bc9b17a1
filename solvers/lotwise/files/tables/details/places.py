"""Whether a table gives stock for each warehouse or lot, or repeats the whole item's stock on each of its rows."""

import dataclasses
import re

from lotwise.files.tables.details.item_row import ItemRow
from lotwise.files.tables.headings import Headings
from lotwise.files.tables.layout import Layout
from lotwise.files.tables.vocabulary import words_of

_PLACE = re.compile(
    r"\b(?:warehouse|whse?|location|loc|site|store|branch|depot|plant|bin|lot|batch|serial|expiry|expires|best before"
    r"|lager(?:ort|platz)?|werk|filiale|charge|entrepot|magasin|emplacement|almacen|bodega|ubicacion|lote|armazem"
    r"|magazzino|deposito|lotto|magazijn|locatie|partij)\b"
)


def with_places(rows: list[ItemRow], headings: Headings, layout: Layout) -> list[ItemRow]:
    """Gives each row a place if a heading names one, or if rows that are otherwise alike differ in stock."""
    if "opening_stock" not in layout.fields:
        return rows
    used = layout.used
    others = [column for column in range(len(headings.titles)) if column not in used]
    places = [column for column in others if _PLACE.search(words_of(headings.titles[column]))]
    if not places and not _stock_varies(rows):
        return rows
    cells = headings.sheet.grid[:, [layout.fields["opening_stock"], *others]]
    return [dataclasses.replace(row, place=tuple(cells[row.row].tolist())) for row in rows]


def _stock_varies(rows: list[ItemRow]) -> bool:
    first: dict[object, float] = {}
    for row in rows:
        if stock := row.figures.get("opening_stock"):
            offer = (row.item, row.supplier, row.figures.get("break_quantity"), row.figures.get("min_order"))
            if first.setdefault(offer, stock.value) != stock.value:
                return True
    return False
