"""How headings are compared, and the usual names of totals, sheets and the details of items."""

import re
import unicodedata

_UNDOTTED = str.maketrans("\u0131łŁđĐøØ", "ilLdDoO")  # Letters that Unicode does not take apart.
_GLUED = re.compile(  # As in ORDERNUMBER.
    r"\b(order|invoice|product|item|customer|quantity|qty|unit|price)"
    r"(?=(?:number|no|id|code|name|date|line|ordered|sold|price|cost|each)\b)"
)


def unaccented(text: str) -> str:
    letters = (letter for letter in unicodedata.normalize("NFKD", text) if not "\u0300" <= letter <= "\u036f")
    return unicodedata.normalize("NFC", "".join(letters)).translate(_UNDOTTED)


def words_of(heading: str) -> str:
    """A heading without its case, accents, punctuation or bracketed unit: "LeadTime (days)" is "lead time"."""
    text = re.sub(r"\(.*?\)|\[.*?\]", " ", re.sub(r"(?<=[a-z])(?=[A-Z][a-z]|ID\b)", " ", heading[:200]))
    return _GLUED.sub(r"\1 ", " ".join(re.findall(r"[^\W_]+", unaccented(text).casefold())))


def word_list(names: str) -> tuple[str, ...]:
    """Splits a list at its commas, and normalises each name with `words_of`."""
    return tuple(map(words_of, names.split(",")))


_TOTAL = "|".join(
    word_list(
        "total, totals, subtotal, sub total, sum, summe, zwischensumme, gesamt, gesamtsumme, gesamtergebnis, totale, "
        "totaal, totales, totalt, suma, razem, celkem, toplam, genel toplam, итого, всего, 合计, 合計, 总计, 總計, "
        "小计, 小計, 합계, 소계"
    )
)
_BARE_TOTAL = re.compile(rf"(?:grand |overall )?(?:{_TOTAL})(?: general| result)?")
_NAMED_TOTAL = re.compile(rf"\b(?:{_TOTAL}|ergebnis|ytd)\b")
_STATISTIC = re.compile(r"average|avg|mean|median|min|max|minimum|maximum|durchschnitt|moyenne|promedio")


def is_total(text: str) -> bool:
    if text[-1:].isdigit():  # Most codes and dates are told this quickly.
        return False
    return bool(_BARE_TOTAL.fullmatch(words := words_of(text)) or (_STATISTIC.fullmatch(words) and len(words) > 3))


def mentions_total(text: str) -> bool:
    """Whether any word means total. That holds for a toothpaste too, so the figures have to decide."""
    return bool(_NAMED_TOTAL.search(words_of(text)))


def is_statistic(heading: str) -> bool:
    return mentions_total(heading) or bool(_STATISTIC.fullmatch(words_of(heading)))


DEMAND_SHEETS = word_list("demand, forecast, sales, bedarf, absatz, demande, demanda")
ITEM_SHEETS = word_list("items, item table, item master, products, parts, articles, artikel, master data, costs")

FIELD_HEADINGS = {
    "supplier": word_list(
        "supplier, supplier name, vendor, vendor name, source, lieferant, fournisseur, proveedor, fornecedor, "
        "fornitore, leverancier, dostawca, tedarikçi, поставщик, 供应商"
    ),
    "order_cost": word_list(
        "order cost, ordering cost, setup cost, set up cost, fixed cost, cost per order, delivery charge, "
        "delivery cost, changeover cost, bestellkosten, rustkosten, delivery fee, freight, freight charge, "
        "freight cost, shipping, shipping charge, shipping cost, shipping fee, carriage, fracht, frachtkosten, "
        "versandkosten, lieferkosten, frais de port, frais de livraison, gastos de envio, portes, flete, frete, "
        "spese di spedizione, verzendkosten"
    ),
    "unit_cost": word_list(
        "unit cost, cost, cost per unit, cost per item, unit price, price, purchase price, cost price, purchase cost, "
        "buy price, standard cost, preis, einkaufspreis, stuckpreis, prix, precio, prix unitaire, prix d'achat, "
        "precio unitario, coste, costo, costo unitario, custo, prezzo di acquisto, inkoopprijs, ek preis"
    ),
    "price_unit": word_list("units per price, price unit, price per, per, preiseinheit"),
    "break_quantity": word_list(
        "from quantity, from qty, quantity from, qty from, break quantity, break qty, quantity break, qty break, "
        "price break, price break quantity, price break qty, break, tier quantity, tier qty, tier from, "
        "scale quantity, from units, staffelmenge, staffel, ab menge, menge ab, ab stuck, a partir de, "
        "quantite a partir de, desde cantidad, cantidad desde, da quantita, vanaf aantal"
    ),
    "holding_cost": word_list(
        "holding cost, holding, carrying cost, storage cost, holding rate, carrying rate, lagerkosten"
    ),
    "lead_time": word_list(
        "lead time, leadtime, lead, lt, delivery time, lieferzeit, delai, wiederbeschaffungszeit, délai de livraison, "
        "plazo de entrega, tiempo de entrega, prazo de entrega, tempo di consegna, levertijd, czas dostawy, "
        "срок поставки"
    ),
    "pack_size": word_list(
        "pack size, pack, packsize, case size, case pack, pack qty, pack quantity, case qty, units per pack, "
        "units per case, order multiple, multiple, vpe, gebinde, verpackungseinheit, conditionnement, colisage, "
        "unidades por caja"
    ),
    "pack_cost": word_list("cost per pack, pack cost"),
    "min_order": word_list(
        "minimum order, min order, moq, minimum order quantity, min order qty, min order quantity, minimum order qty, "
        "min qty, mindestbestellmenge, commande minimum, pedido mínimo, ordine minimo, minimale afname"
    ),
    "capacity": word_list("largest order, max order, maximum order, max order qty, capacity"),
    "shelf_life": word_list("shelf life, shelflife, life, haltbarkeit, vida útil, houdbaarheid"),
    "opening_stock": word_list(
        "opening stock, stock, on hand, stock on hand, qty on hand, quantity on hand, in stock, current stock, "
        "initial stock, starting stock, inventory, initial inventory, opening inventory, soh, bestand, "
        "anfangsbestand, lagerbestand, stock actuel, existencia, existencias, stock actual, estoque, estoque atual, "
        "giacenza, voorraad, stok, остаток, 库存, 在庫"
    ),
    "safety_stock": word_list(
        "safety stock, minimum stock, min stock, buffer stock, buffer, sicherheitsbestand, mindestbestand, "
        "stock de sécurité, stock de seguridad, stock mínimo, estoque mínimo, scorta minima"
    ),
    "max_stock": word_list("maximum stock, max stock, storage capacity"),
    "backlog_cost": word_list("backlog cost, backorder cost, late cost, shortage cost"),
    "lost_sale_cost": word_list("lost sale cost, lost sales cost"),
    "disposal_cost": word_list("disposal cost, waste cost"),
}
"""The columns of an item table. The first name of each is the one that Lotwise writes."""

LOT_HEADINGS = {
    "on_order": word_list(
        "on order, qty on order, quantity on order, on order qty, on order quantity, units on order, stock on order, "
        "on po, on purchase order, open po, open pos, open po qty, po qty, po quantity, incoming, incoming qty, "
        "in transit, due in, bestellbestand, im zulauf, in bestellung, en commande, en pedido, in ordine, in bestelling"
    ),
    "due": word_list(
        "due date, due, expected, eta, arrival, arrives, arriving, delivery, promised, promise date, liefertermin, "
        "lieferdatum, erwartet, ankunft, fällig, livraison, arrivée, entrega, llegada, consegna, leverdatum"
    ),
    "expiry": word_list(
        "expiry date, expiry, expiration, expiration date, expires, exp, exp date, best before, best by, bbd, bbe, "
        "use by, use before, sell by, valid until, mhd, verfall, verfallsdatum, verfalldatum, ablaufdatum, "
        "haltbar bis, mindesthaltbarkeit, mindesthaltbarkeitsdatum, péremption, dlc, dluo, ddm, caducidad, "
        "vencimiento, validade, scadenza, tht, vervaldatum, годен до, срок годности"
    ),
}
"""The columns of orders on their way and of batches. A heading alone does not settle them: see `lot_columns.py`."""

DATE_FIELDS = ("due", "expiry")
ALL_FIELDS = FIELD_HEADINGS | LOT_HEADINGS

_FIELD_BY_HEADING = {name: field for field, names in FIELD_HEADINGS.items() for name in names}
_UNIT_WORDS = re.compile(
    r"^annual |^yearly |(?: (?:in|en|per|a|unit|units|and|days?|weeks?|months?|years?|periods?|tagen?|wochen|jours|dias"
    r"|eur|usd|gbp|calendar|working|business|work|workdays|wd|arbeitstagen?|werktagen?|ouvres|habiles|uteis))+$"
)


def field_name(field: str) -> str:
    return ALL_FIELDS[field][0]


def field_named(heading: str) -> str | None:
    words = words_of(heading)
    return _FIELD_BY_HEADING.get(words) or _FIELD_BY_HEADING.get(_UNIT_WORDS.sub("", words))
