"""What a heading is about, where its words are known. Unknown words are no evidence, for or against."""

import re
from enum import Enum, auto
from functools import lru_cache

from lotwise.files.tables import calendar_words as calendar
from lotwise.files.tables.numbers import has_currency_sign
from lotwise.files.tables.vocabulary import field_named, word_list, words_of


class Topic(Enum):
    """The topics in order of precedence: "Item price" is about money, and "Order quantity" is a quantity."""

    MONEY = auto()
    STOCK = auto()
    """Any quantity that is not demand: on hand, received, returned, wasted."""
    QUANTITY = auto()
    CIRCUMSTANCE = auto()
    CALENDAR = auto()
    PARTY = auto()
    """A customer, place or channel. Demand is the sum over all of them."""
    GROUP = auto()
    VARIANT = auto()
    KIND = auto()
    """A status or type of row. Rows that differ in it may not all be demand."""
    ITEM = auto()
    REMARK = auto()
    DOCUMENT = auto()
    SALES = auto()
    """A word such as "Sales", which may mean units or money."""


NO_DEMAND = (Topic.MONEY, Topic.STOCK, Topic.CIRCUMSTANCE, Topic.PARTY, Topic.KIND, Topic.REMARK, Topic.DOCUMENT)

ITEM_HEADINGS = word_list(
    "item, sku, item code, item no, item number, item id, part, part no, part number, part code, product code, "
    "product id, product no, article no, article number, stock code, artikelnummer, artikel nr, material, product, "
    "item name, product name, part name, article, artikel, produkt, produit, producto, articulo, prodotto, articolo, "
    "produto, drug, medicine, ingredient, items, products, stock item, inventory item, unique id, товар, 商品"
)
"""Headings of the items' column, best first: a code tells items apart more surely than a description."""

VAGUE_ITEM_HEADINGS = word_list(
    "code, name, description, bezeichnung, designation, libellé, código, nombre, descripción, descrição, nome, "
    "codice, descrizione, omschrijving, nazwa, название, наименование, 名称"
)
"""Headings of a column that names the items unless another column does."""

_WORDS = {
    Topic.MONEY: "money, price, prices, cost, costs, revenue, turnover, value, profit, margin, tax, vat, discount, "
    "cogs, income, rate, margen, marge, untaxed, usd, eur, gbp, *preis, *umsatz, *wert, *betrag, *kosten, mwst, "
    "rabatt, prix, montant, ttc, ht, ca, precio, importe, costo, coste, monto, ingresos, valor, preço, custo, prezzo, "
    "importo, valore, *prijs, bedrag, omzet, cena, wartość, kwota, pris, fiyat, fiyati, tutar, tutari, harga, giá, "
    "thành tiền, цена, сумма, стоимость, выручка, ціна, السعر, سعر, ราคา, 价, 價, 価, 金额, 金額, 销售额, 利润, 利益, "
    "단가, 금액, 가격",
    Topic.STOCK: "stock, stocks, inventory, opening, closing, on hand, onhand, soh, balance, available, received, "
    "receipts, returned, returns, cancelled, canceled, waste, wasted, scrap, scrapped, purchased, reorder, "
    "planned order, planned orders, scheduled, releases, net requirements, net requirement, projected, cumulative, "
    "purchases, loss, *bestand, zugang, *eingang, existencia, existencias, inventario, saldo, entrada, entradas, "
    "estoque, entrée, entrées, giacenza, voorraad, stok, masuk, остаток, приход, 库存, 庫存, 在庫, 入库, 入庫, 재고, "
    "입고",
    Topic.QUANTITY: "quantity, quantities, qty, unit sales, used, issued, qnty, demand, forecast, units, sold, "
    "pieces, pcs, usage, consumption, volume, cnt, item count, dispensed, gross requirements, gross requirement, "
    "*menge, anzahl, *absatz, *bedarf, stück, stk, verbrauch, quantité, qté, cantidad, cant, unidades, uds, demanda, "
    "demande, quantità, qta, quantidade, qtd, qtde, aantal, ilość, množství, mennyiség, cantitate, antal, antall, "
    "määrä, miktar, miktari, adet, kuantitas, terjual, số lượng, количество, кол во, кількість, ποσότητα, الكمية, "
    "数量, 數量, 销量, 個数, 수량",
    Topic.CIRCUMSTANCE: "temperature, temp, rain, lower, upper, rainfall, precipitation, humidity, humid, wind, "
    "weather, sunshine, holiday, holidays, weekend, promo, promotion, onpromotion, event, season, footfall, visitors, "
    "flag, rating, age, closed, campaign, offer, length, width, height, weight, temperatur, temperatura, wetter, "
    "feiertag, feriado, festivo",
    Topic.PARTY: "cash, card, região, región, debiteur, customer, state, contact, customers, client, buyer, patient, "
    "account, store, shop, branch, outlet, site, plant, location, warehouse, depot, region, country, city, town, "
    "territory, market, channel, segment, gender, member, salesperson, salesman, rep, seller, cashier, clerk, "
    "employee, staff, user, operator, shift, till, register, supplier, vendor, carrier, payment, ship mode, priority, "
    "department, ward, company, address, phone, email, *kunde, kunden*, *filiale, lieferant, lager, werk, magasin, "
    "fournisseur, cliente, clientes, tienda, sucursal, vendedor, almacén, ciudad, país, proveedor, filial, loja, "
    "cidade, negozio, klant, winkel, klient, sklep, müşteri, şube, mağaza, pelanggan, cabang, toko, khách hàng, "
    "chi nhánh, клиент, покупатель, магазин, склад, филиал, 客户, 顧客, 得意先, 取引先, 门店, 店舗, 仓库, 고객, "
    "거래처, 매장",
    Topic.GROUP: "category, subcategory, group, family, class, product line, *gruppe, kategorie, catégorie, famille, "
    "categoría, familia, grupo, kategori, kategoria, категория, группа, 类别, 分类, 分類, カテゴリ",
    Topic.VARIANT: "brand, maker, manufacturer, size, colour, color, variant, flavour, flavor, strength, marke, "
    "farbe, größe, marque, taille, couleur, marca, talla, tamanho, marka, merek, бренд, размер, 品牌, 规格",
    Topic.KIND: "status, type, kind, movement, direction, measure, metric, key figure, version, scenario, unit, uom, "
    "typ, art, bewegung*, belegart, einheit, statut, état, mouvement, unité, tipo, estado, movimiento, movimento, "
    "unidad, unidade, situação, stato, durum, jenis, satuan, статус, тип, операция, 状态, 类型, 区分, 상태, 구분",
    Topic.ITEM: "item, items, itemid, lineitem, sku, product, products, productid, part, article, material, drug, "
    "medicine, ingredient, artikel*, produkt*, materialnummer, produit, producto, articulo, produto, artigo, "
    "prodotto, articolo, towar, towaru, výrobek, termék, produs, tuote, ürün, produk, barang, sản phẩm, mặt hàng, "
    "товар, товара, номенклатура, артикул, продукт, المنتج, الصنف, สินค้า, 商品, 品名, 品目, 品番, 产品, 產品, 物料, "
    "製品, 상품, 제품, 품목, 품명",
    Topic.REMARK: "note, notes, comment, comments, remark, remarks, memo, bemerkung, kommentar, commentaire, notas, "
    "observaciones, observação, keterangan, примечание, 备注, 備考, 비고",
    Topic.DOCUMENT: "transaction, receipt, invoice, ticket, order, document, doc, voucher, bill, line, batch, lot, "
    "serial, index, unnamed, ean, barcode, bon, beleg*, rechnung*, auftrag*, facture, commande, factura, pedido, "
    "folio, ordine, fatura, faktur, stt, номер, заказ, 序号, 单号, 伝票",
    Topic.SALES: "sales, sale, amount, total, count, orders, ventas, venta, vendas, ventes, vendite, verkauf, "
    "penjualan, jumlah, satiş, sprzedaż, продажи, จำนวน, 売上",
}
_UNITS_OF_TIME = (
    *calendar.DATE_WORDS, *calendar.SPAN_WORDS, *calendar.YEAR_WORDS,
    *word_list("when, due, hour, time, minute, quarter, weekday, dayofweek, dow, uhrzeit, heure, hora, wochentag"),
)  # fmt: skip
_CODE = re.compile(r"\b(?:id|no|nr|num|number|code|cod|kod|kode|key|ref|reference)\b(?! of)")
_LEAVES_STOCK = re.compile(r"\b(?:sold|used|issued|usage|out)\b")
_FILLERS = "of|per|the|is|de|del|do|da|di|name|net|gross|mean|avg|average|max|min|daily|weekly|monthly|actual|[0-9]+"
_UNSPACED = re.compile("[\u0e00-\u0e7f\u3040-\ud7af]")  # Thai, Chinese, Japanese and Korean join their words.


def _pattern(entries: str) -> str:
    """A regular expression for any of the entries, in which a star stands for the rest of a compound word."""

    def one(entry: str) -> str:
        words, joins = words_of(entry), bool(_UNSPACED.search(entry))
        start = "" if joins else r"\b\w*" if entry.startswith("*") else r"\b"
        return start + words + ("" if joins else r"\w*" if entry.endswith("*") else r"\b")

    return "|".join(map(one, sorted(entries.split(", "), key=len, reverse=True)))


_WORDS[Topic.CALENDAR] = ", ".join(["*datum", *(word for word in _UNITS_OF_TIME if len(word) > 1)])
_PATTERNS = {topic: re.compile(_pattern(_WORDS[topic])) for topic in Topic}
_KNOWN = re.compile(_pattern(", ".join(_WORDS.values())) + rf"|{_CODE.pattern}|\b(?:{_FILLERS})\b")
_NOT_OF_SALE = re.compile(
    _pattern(
        "expiry, expiration, expires, exp, best before, use by, valid, birth, last, mhd, *ablauf, verfall*, "
        "péremption, vencimiento, caducidad, validade, scadenza, kadaluarsa, годности"
    )
)


def _words(heading: str) -> str:
    """A heading's words, including those in brackets, since "Sales (units)" and "Sales (€)" differ."""
    heading = "".join(" eur " if has_currency_sign(sign) else sign for sign in heading[:200])
    return words_of(re.sub(r"[()\[\]]", " ", heading))


@lru_cache(maxsize=20_000)
def topic_of(heading: str) -> Topic | None:
    if (words := words_of(heading)) in ITEM_HEADINGS or words in VAGUE_ITEM_HEADINGS:
        return Topic.ITEM
    if words in _UNITS_OF_TIME and (words == "t" or not (len(words) == 1 and words.isascii())):
        return Topic.CALENDAR
    if (field := field_named(heading)) and field != "supplier":
        return Topic.MONEY if field.endswith("cost") else Topic.STOCK
    words = _words(heading)
    topic = next((topic for topic, pattern in _PATTERNS.items() if pattern.search(words)), None)
    if topic is Topic.STOCK and says_code(heading) and mentions(heading, Topic.ITEM):
        return Topic.ITEM
    if topic is Topic.STOCK and _LEAVES_STOCK.search(words) and mentions(heading, Topic.QUANTITY):
        return Topic.QUANTITY
    if topic is Topic.QUANTITY and words.endswith(" in"):
        return Topic.STOCK
    if topic is Topic.CIRCUMSTANCE and mentions(heading, Topic.KIND):
        return Topic.KIND
    return Topic.DOCUMENT if topic is None and _CODE.fullmatch(words) else topic


def says_code(heading: str) -> bool:
    """Whether a heading has a word such as "ID" or "No", whatever it is the code of."""
    return bool(_CODE.search(words_of(heading)))


def mentions(heading: str, topic: Topic) -> bool:
    """Whether a heading has a word of this topic, even if another topic takes precedence."""
    return bool(_PATTERNS[topic].search(_words(heading)))


def plain_topic_of(heading: str) -> Topic | None:
    """The topic, but only if every word is known: "Stock" is about stock, but "Stock cubes" may be an item."""
    topic = topic_of(heading)
    return topic if topic and (field_named(heading) or not _KNOWN.sub("", words_of(heading)).strip()) else None


def dates_no_sale(heading: str) -> bool:
    """Whether a heading is for dates other than those of sales, such as expiry dates."""
    return bool(_NOT_OF_SALE.search(_words(heading)))


_DEMAND_ROWS = word_list(
    "out, issue, issued, issues, outbound, outgoing, sale, sales, sold, sell, shipment, goods issue, ausgang, abgang, "
    "warenausgang, verkauf, sortie, vente, salida, venta, saída, venda, uscita, scarico, uit, wydanie, çikiş, keluar, "
    "xuất, расход, продажа, 出库, 出庫, 출고"
)
_OTHER_ROWS = word_list(
    "estimate, bill, budget, in, receipt, inbound, incoming, purchase, buy, goods receipt, adjustment, transfer, "
    "opening, restock, quote, draft, failed, credit note, credit memo, einkauf, achat, compra, ingreso, ajuste, "
    "carico, przyjęcie, giriş, nhập"
)
_STAGES = word_list(
    "open, confirmed, pending, processing, picked, shipped, delivered, invoiced, paid, completed, closed"
)
_UNDONE = re.compile(
    r"\b(?:cancel|void|refund|return|reject|storn|retour|annul|anul|devol|gutschrift|iptal|iade|batal|отмен|возврат)"
    "|取消|退货|返品|キャンセル|취소|반품"
)


def is_fulfilment(label: str) -> bool:
    """Whether a label is a stage of an order that was not cancelled, such as "Shipped"."""
    return words_of(label) in _STAGES


def is_undone(label: str) -> bool:
    return bool(_UNDONE.search(words_of(label)))


def is_demand(label: str) -> bool | None:
    """Whether rows that bear this label, such as "Cancelled" or "Units sold", are demand. None if it does not tell."""
    words, topic = words_of(label), plain_topic_of(label)
    if words in _OTHER_ROWS or is_undone(label) or topic in (Topic.MONEY, Topic.STOCK):
        return False
    return True if words in _DEMAND_ROWS or topic is Topic.QUANTITY else None
