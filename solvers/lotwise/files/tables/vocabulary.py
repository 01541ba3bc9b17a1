"""The usual names of columns, months and totals, in the languages of the likeliest users."""

import re
import unicodedata


def unaccented(text: str) -> str:
    letters = (letter for letter in unicodedata.normalize("NFKD", text) if not "\u0300" <= letter <= "\u036f")
    return unicodedata.normalize("NFC", "".join(letters))


def words_of(heading: str) -> str:
    """A heading without its case, accents, punctuation or bracketed unit: "LeadTime (days)" is "lead time"."""
    text = re.sub(r"\(.*?\)|\[.*?\]", " ", re.sub(r"(?<=[a-z])(?=[A-Z][a-z]|ID\b)", " ", heading[:200]))
    return " ".join(re.findall(r"[^\W_]+", unaccented(text).casefold()))


def _list(names: str) -> tuple[str, ...]:
    return tuple(name.strip() for name in names.split(","))


_MONTH_NAMES = (
    "january february march april may june july august september october november december",
    "januar februar marz april mai juni juli august september oktober november dezember",
    "janvier fevrier mars avril mai juin juillet aout septembre octobre novembre decembre",
    "enero febrero marzo abril mayo junio julio agosto septiembre octubre noviembre diciembre",
    "gennaio febbraio marzo aprile maggio giugno luglio agosto settembre ottobre novembre dicembre",
    "janeiro fevereiro marco abril maio junho julho agosto setembro outubro novembro dezembro",
    "januari februari maart april mei juni juli augustus september oktober november december",
)
MONTHS = {
    name[:length]: number
    for names in _MONTH_NAMES
    for number, name in enumerate(names.split(), start=1)
    for length in (3, 4, None)
    if name[:length] != "jui"
} | {"mrz": 3, "mrt": 3, "maj": 5}
MONTH_LABELS = tuple(name[:3].title() for name in _MONTH_NAMES[0].split())

WEEKDAY_NAMES = ("monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday")
WEEKDAYS = frozenset(
    [name[:length] for name in WEEKDAY_NAMES for length in (2, 3, 4, None)]
    + list(_list("thurs, montag, dienstag, mittwoch, donnerstag, freitag, samstag, sonntag, di, mi, do, so"))
    + list(_list("lundi, mardi, mercredi, jeudi, vendredi, samedi, dimanche"))
)

DAY_WORDS = _list("day, d, tag, jour, dia, giorno, dag")
WEEK_WORDS = _list("week, w, wk, cw, kw, woche, semaine, semana, settimana, sem")
MONTH_WORDS = _list("month, m, monat, mois, mes, mese, maand")
YEAR_WORDS = _list("year, yr, jahr, annee, ano, anno, jaar")
PERIOD_WORDS = _list("period, p, t, periode, periodo, bucket")

DATE_HEADINGS = _list("date, datum, fecha, data, ds, timestamp, datetime, дата, 日期, 日付")
_OTHER_CALENDAR_WORDS = _list(
    "hour, time, minute, quarter, weekday, weekday name, day of week, day name, month name, uhrzeit, heure, "
    "week number, week no, wochentag, index, unnamed 0, row"
)
CALENDAR_HEADINGS = frozenset(
    word
    for words in (DAY_WORDS, WEEK_WORDS, MONTH_WORDS, YEAR_WORDS, PERIOD_WORDS, DATE_HEADINGS, _OTHER_CALENDAR_WORDS)
    for word in words
    if len(word) > 1
)

ITEM_HEADINGS = _list(
    "item, sku, item code, item no, item number, item id, part, part no, part number, part code, product code, "
    "product id, product no, article no, article number, stock code, artikelnummer, artikel nr, material, product, "
    "item name, product name, part name, article, artikel, produkt, produit, producto, articulo, prodotto, articolo, "
    "produto, drug, medicine, ingredient, items, products, code, unique id, name, description, bezeichnung, товар, 商品"
)
"""Best first: a code tells items apart more surely than a description."""

QUANTITY_HEADINGS = _list(
    "quantity, qty, demand, forecast, units, sold, pieces, pcs, usage, consumption, volume, menge, anzahl, absatz, "
    "bedarf, quantite, qte, cantidad, demanda, demande, quantita, quantidade, aantal, количество, 数量"
)
NOT_QUANTITIES = frozenset(
    _list(
        "transaction, receipt, invoice, ticket, order, bon, id, no, nr, number, code, price, cost, preis, prix, "
        "precio, revenue, tax, vat, discount, store, till, customer, line, ean, barcode"
    )
)

_TOTAL = "total|totals|subtotal|sub total|sum|summe|gesamt|gesamtsumme|gesamtergebnis|totale|totaal|итого|合计|合計"
_BARE_TOTAL = re.compile(rf"(?:grand |overall )?(?:{_TOTAL})(?: general| result)?")
_NAMED_TOTAL = re.compile(rf"\b(?:{_TOTAL}|ergebnis|ytd)\b")
_STATISTIC = re.compile(r"average|avg|mean|median|min|max|minimum|maximum|durchschnitt|moyenne|promedio")


def is_total(text: str) -> bool:
    return bool(_BARE_TOTAL.fullmatch(words := words_of(text)) or (_STATISTIC.fullmatch(words) and len(words) > 3))


def mentions_total(text: str) -> bool:
    """True for "Dairy total", but also for a toothpaste, so the figures have to decide."""
    return bool(_NAMED_TOTAL.search(words_of(text)))


def is_statistic(heading: str) -> bool:
    return mentions_total(heading) or bool(_STATISTIC.fullmatch(words_of(heading)))


DEMAND_SHEETS = _list("demand, forecast, sales, bedarf, absatz, demande, demanda")
ITEM_SHEETS = _list("items, item table, item master, products, parts, articles, artikel, master data, costs")

FIELD_HEADINGS = {
    "supplier": _list("supplier, supplier name, vendor, vendor name, source, lieferant, fournisseur, proveedor"),
    "order_cost": _list(
        "order cost, ordering cost, setup cost, set up cost, fixed cost, cost per order, delivery charge, "
        "delivery cost, changeover cost, bestellkosten, rustkosten, delivery fee, freight, freight charge, "
        "freight cost, shipping, shipping charge, shipping cost, shipping fee, carriage, fracht, frachtkosten, "
        "versandkosten, lieferkosten, frais de port, frais de livraison, gastos de envio, portes, flete, frete, "
        "spese di spedizione, verzendkosten"
    ),
    "unit_cost": _list(
        "unit cost, cost, cost per unit, unit price, price, purchase price, cost price, purchase cost, buy price, "
        "standard cost, preis, einkaufspreis, stuckpreis, prix, precio"
    ),
    "break_quantity": _list(
        "from quantity, from qty, quantity from, qty from, break quantity, break qty, quantity break, qty break, "
        "price break, price break quantity, price break qty, break, tier quantity, tier qty, tier from, "
        "scale quantity, from units, staffelmenge, staffel, ab menge, menge ab, ab stuck, a partir de, "
        "quantite a partir de, desde cantidad, cantidad desde, da quantita, vanaf aantal"
    ),
    "holding_cost": _list(
        "holding cost, holding, carrying cost, storage cost, holding rate, carrying rate, lagerkosten"
    ),
    "lead_time": _list("lead time, leadtime, lead, lt, delivery time, lieferzeit, delai"),
    "pack_size": _list(
        "pack size, pack, packsize, case size, case pack, pack qty, pack quantity, case qty, units per pack, "
        "units per case, order multiple, multiple, vpe, gebinde"
    ),
    "pack_cost": _list("cost per pack, pack cost"),
    "min_order": _list(
        "minimum order, min order, moq, minimum order quantity, min order qty, min order quantity, "
        "minimum order qty, min qty, mindestbestellmenge"
    ),
    "capacity": _list("largest order, max order, maximum order, max order qty, capacity"),
    "shelf_life": _list("shelf life, shelflife, life, haltbarkeit"),
    "opening_stock": _list(
        "opening stock, stock, on hand, stock on hand, qty on hand, quantity on hand, in stock, current stock, "
        "initial stock, starting stock, inventory, initial inventory, opening inventory, soh, bestand, anfangsbestand"
    ),
    "safety_stock": _list(
        "safety stock, minimum stock, min stock, buffer stock, buffer, sicherheitsbestand, mindestbestand"
    ),
    "max_stock": _list("maximum stock, max stock, storage capacity"),
    "backlog_cost": _list("backlog cost, backorder cost, late cost, shortage cost"),
    "lost_sale_cost": _list("lost sale cost, lost sales cost"),
    "disposal_cost": _list("disposal cost, waste cost"),
}
"""The columns of an item table. The first name of each is the one that Lotwise writes."""

_FIELD_BY_HEADING = {name: field for field, names in FIELD_HEADINGS.items() for name in names}
_UNIT_WORDS = re.compile(
    r"^annual |^yearly |(?: (?:in|per|a|unit|units|and|days?|weeks?|months?|years?|periods?|tage|wochen|eur|usd|gbp))+$"
)


def field_named(heading: str) -> str | None:
    words = words_of(heading)
    return _FIELD_BY_HEADING.get(words) or _FIELD_BY_HEADING.get(_UNIT_WORDS.sub("", words))


def is_quantity_heading(heading: str) -> bool:
    words = set(words_of(heading).split())
    return bool(words.intersection(QUANTITY_HEADINGS)) and not words & (NOT_QUANTITIES - {"order"})
