"""The scenario that the three sheets of an exported workbook describe together."""

from collections import defaultdict

from lotwise.files.tables.demand import Forecast
from lotwise.files.tables.details.item_builder import DEFAULT_SUPPLIER, SUPPLIER_COLUMNS, ItemBuilder, column_of
from lotwise.files.tables.details.item_row import ItemRow, by_item, stating, supplier_names
from lotwise.files.tables.details.merging import Merger, error_in_rows, note_without_forecast
from lotwise.files.tables.grouping import grouped
from lotwise.files.tables.holding_rate import HoldingRate
from lotwise.files.tables.item_table import TOO_DETAILED
from lotwise.files.tables.new_items import Costs, demand_series
from lotwise.files.tables.notes import Notes, note_names, row_list
from lotwise.files.tables.own_workbook.inputs import Input, Inputs, error_in_row, fields_from
from lotwise.files.tables.own_workbook.titles import SHEET
from lotwise.files.tables.table import Table
from lotwise.files.tables.vocabulary import FIELD_HEADINGS
from lotwise.model import Curve, Floats, InputError, Item, Path, Scenario, Supplier
from lotwise.model.errors import quoted

_OVERRULED = (
    "Items states these inputs otherwise, and counts. To use {rows} of Inputs instead, clear the cell on Items."
)
_BLANK_ON_ITEMS = "Cells that are blank on Items took their values from {rows} of Inputs."
_NOT_ON_INPUTS = (
    f'Cells that say "{TOO_DETAILED}" were read as blank where Inputs has nothing for them: {{rows}} of Items.'
)


class Assembly:
    """Combines Demand, Items and Inputs. Items wins a conflict, since a planner types over "see Inputs" there."""

    def __init__(self, table: Table, forecast: Forecast, inputs: Inputs, notes: Notes) -> None:
        self._table, self._forecast, self._notes = table, forecast, notes
        self._rows, self._inputs = by_item(table.item_rows), grouped(inputs.rows, lambda each: each.item)
        self.described = self._rows.keys() | self._inputs.keys()
        """The items that have details in the workbook. The others have only their demand there."""
        self._merger = Merger(forecast.unit, notes)
        self._found: dict[str, list[int]] = defaultdict(list)

    def scenario(self, costs: Costs, known: frozenset[str] = frozenset()) -> Scenario:
        """Builds the scenario. Items that are not `known` get `costs` for their blanks, except a holding rate."""
        forecast = self._forecast
        items = tuple(
            self._item(name, demand, Costs() if name in known else costs)
            for name, demand in zip(forecast.items, forecast.demand, strict=True)
        )
        settled = {"period_unit": forecast.unit, "start": forecast.start, "items": items}
        fields = fields_from(self._inputs.get(None, []), Scenario)
        fields["periods"] = fields.get("periods", forecast.horizon) if forecast.start else forecast.periods
        try:
            scenario = Scenario.from_json({**fields, "name": self._table.name, **settled})
        except InputError as error:
            name = forecast.items[int(error.path[1])] if error.path[:1] == ("items",) and error.path[1:] else None
            raise self._located(error, name, error.path[2:] if name else error.path) from None
        self._finish_notes(items)
        return scenario

    def _item(self, name: str, demand: Floats, costs: Costs) -> Item:
        rows, inputs = self._rows.get(name, []), self._inputs.get(name, [])
        own = [each for each in inputs if each.supplier is None]
        builder = ItemBuilder(
            {"name": name, **fields_from([each for each in own if each.path != ("demand",)], Item)}, []
        )
        for supplier in supplier_names(rows) or [DEFAULT_SUPPLIER]:
            fields = fields_from([each for each in inputs if each.supplier == supplier], Supplier)
            builder.suppliers.append({"name": supplier, **fields})
        if "market" not in builder.fields:
            steady = any(each.path == ("demand",) for each in own) and (demand == demand[0]).all()
            builder.fields["demand"] = demand_series(demand[:1])[0] if steady else demand_series(demand)
        _fill_blanks(builder, costs)
        try:
            self._merger.fill(builder, rows)
        except InputError as error:
            raise _on_items(error) from None
        self._compare(rows, inputs)
        try:
            return builder.build()
        except InputError as error:
            raise self._located(error, name, error.path) from None

    def _compare(self, rows: list[ItemRow], inputs: list[Input]) -> None:
        """Finds the values on which the two sheets do not agree."""
        given = set()
        for each in inputs:
            if (column := column_of(each.path)) not in FIELD_HEADINGS:
                continue
            given.add((each.supplier, column))
            own = [row for row in rows if each.supplier in (None, row.supplier)]
            stated = {row.figures[column].value for row in stating(column, own)}
            if stated - {_plain(each.value)}:
                self._found[_OVERRULED].append(each.row)
            elif own and not stated and not any(column in row.on_inputs for row in own):
                self._found[_BLANK_ON_ITEMS].append(each.row)
        for row in rows:
            if any((row.supplier if c in SUPPLIER_COLUMNS else None, c) not in given for c in row.on_inputs):
                self._found[_NOT_ON_INPUTS].append(row.row)

    def _located(self, error: InputError, item: str | None, path: Path) -> InputError:
        """Adds the sheet and row to an error. `path` starts at the item, or without one at the scenario."""
        supplier = None
        if item and path[:1] == ("suppliers",) and path[1:]:
            names = supplier_names(self._rows.get(item, [])) or [DEFAULT_SUPPLIER]
            supplier, path = names[int(path[1])], path[2:]
        own = self._inputs.get(item, [])
        if inputs := [each for each in own if each.supplier == supplier and each.path[:1] == path[:1]]:
            return error_in_row(error, inputs, path)
        return _on_items(error_in_rows(error, self._rows[item])) if item and item in self._rows else error

    def _finish_notes(self, items: tuple[Item, ...]) -> None:
        self._merger.finish()
        self._notes.append(f"Sheet {quoted(SHEET)} gave the rest of the scenario.")
        self._notes += [text.format(rows=row_list(rows)) for text, rows in self._found.items()]
        names = set(self._forecast.items)
        note_without_forecast({name: rows for name, rows in self._rows.items() if name not in names}, self._notes)
        priced = (item.name for item in items if item.market)
        note_names(self._notes, "Demand only shows the planned sales of items with a market, and is not read", priced)


def _on_items(error: InputError) -> InputError:
    return InputError(f'Sheet "Items": {error}')


def _plain(value: object) -> object:
    """The single number that stands for a plain cost or a single opening lot."""
    if isinstance(value, Curve):
        return value.unit
    return getattr(value[0], "quantity", value) if isinstance(value, tuple) else value


def _fill_blanks(builder: ItemBuilder, costs: Costs) -> None:
    if costs.holding and not isinstance(costs.holding, HoldingRate):
        builder.fields.setdefault("holding_cost", costs.holding)
    for supplier in range(len(builder.suppliers)):
        if costs.order and builder.cost(supplier).fixed is None:
            builder.set_for_supplier(supplier, "order_cost", costs.order)
        if costs.unit and not builder.cost(supplier).given_fields - {"fixed"}:
            builder.set_for_supplier(supplier, "unit_cost", costs.unit)
