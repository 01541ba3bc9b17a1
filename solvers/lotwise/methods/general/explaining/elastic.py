"""Relaxations whose least size an elastic program finds: limits by period, and opening stock."""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace

import numpy as np

from lotwise.methods.general.explaining.oracle import ElasticSlack, FeasibilityOracle
from lotwise.methods.general.explaining.relaxation import InputEdit, RuleRelaxation, apply
from lotwise.methods.general.explaining.wording import MOST_LISTED, listed, whose
from lotwise.model import Floats, Item, OpeningLot, Path, Scenario, expand
from lotwise.model.limits import LARGEST_NUMBER
from lotwise.model.paths import replace_at, value_at, walk_series
from lotwise.model.series import entries
from lotwise.model.wording import units

_Edits = Callable[[Scenario, list[ElasticSlack]], Iterator[InputEdit]]


def _least_repair(
    scenario: Scenario, elastic: Scenario, rule: str, oracle: FeasibilityOracle, edits: _Edits
) -> list[InputEdit] | None:
    """Turns the slacks of `rule` in the scenario `elastic` into edits. The quick solve and round figures come first."""
    for strict, decimals in ((False, (2,)), (True, (2, 6, 12))):
        if not (slacks := oracle.least_slacks(elastic, rule, strict=strict)):
            break
        for places in decimals:
            rounded = [replace(slack, amounts=_round_up(slack.amounts, places)) for slack in slacks]
            repair = list(edits(scenario, rounded))
            if oracle.has_plan(apply(scenario, repair)):
                return repair
    return None


def _is_placed(scenario: Scenario, path: Path) -> bool:
    return path[-1] == "pinned" and value_at(scenario, path[:-1]).placed


def _round_up(amounts: Floats, decimals: int) -> Floats:
    return np.ceil(np.round(amounts * 10**decimals, 4)) / 10.0**decimals


@dataclass(frozen=True)
class LimitRelaxation(RuleRelaxation):
    rule: str
    noun: str
    cause: str
    """A template with fields for `whose`, and for the first `value` and `period` that must change."""

    @property
    def kind(self) -> str:
        return self.rule

    def relax_fully(self, scenario: Scenario) -> Scenario:
        for path, _ in list(walk_series(scenario)):
            if ("resources" if path[0] == "resources" else path[-1]) == self.rule:
                if _is_placed(scenario, path):
                    scenario = replace_at(scenario, (*path[:-1], "placed"), None)
                scenario = replace_at(scenario, path, None)
        return scenario

    def least_repair(self, scenario: Scenario, oracle: FeasibilityOracle) -> list[InputEdit] | None:
        return _least_repair(scenario, scenario, self.rule, oracle, self._edits)

    def _edits(self, scenario: Scenario, slacks: list[ElasticSlack]) -> Iterator[InputEdit]:
        for path in dict.fromkeys(slack.path for slack in slacks):
            old = expand(value_at(scenario, path), scenario.horizon, np.nan)
            new = old.copy()
            for slack in slacks:
                if slack.path == path:
                    new[slack.periods] = np.round(new[slack.periods] + slack.sign * slack.amounts, 12).clip(min=0)
            if (new[~np.isnan(new)] != old[~np.isnan(new)]).any():
                edit = self._edit(scenario, path, old, new)
                if _is_placed(scenario, path) and new[0] != old[0]:
                    edit = replace(edit, advice=f"take back the placed order and {edit.advice}", also_clears="placed")
                yield edit

    def _edit(self, scenario: Scenario, path: Path, old: Floats, new: Floats) -> InputEdit:
        periods = np.flatnonzero(np.abs(new - old) > 0)
        first, rises, who = int(periods[0]), bool((new > old).any()), whose(scenario, path)
        if len(periods) > MOST_LISTED and self.rule != "pinned":  # One figure is easier to act on than a long list.
            level = new[periods].max() if rises else new[periods].min()
            new = np.maximum(old, level) if rises else np.minimum(old, level)
            qualifier = "" if np.nanmin(new) == np.nanmax(new) else "at least " if rises else "at most "
            target = f"{qualifier}{units(level)} in every {scenario.period_unit}"
        elif np.ptp(new[periods]) == 0:
            target = f"{units(new[first])} in {listed([scenario.period_name(period) for period in periods.tolist()])}"
        else:
            target = listed([f"{units(new[period])} in {scenario.period_name(period)}" for period in periods.tolist()])
        verb = "change" if self.rule == "pinned" else "raise" if rises else "lower"
        return InputEdit(
            path,
            [None if math.isnan(value) else value for value in new.tolist()],
            f"{verb} the {self.noun}{who} to {target}",
            self.cause.format(whose=who, value=units(old[first]), period=scenario.period_name(first)),
            tuple(periods.tolist()),
        )


class OpeningStockRelaxation(RuleRelaxation):
    """Adds an opening lot that keeps no longer than what the suppliers deliver."""

    @property
    def kind(self) -> str:
        return "opening_stock"

    def relax_fully(self, scenario: Scenario) -> Scenario:
        for position, item in enumerate(scenario.items):
            wanted = expand(item.market.max_demand if item.market else item.demand, scenario.horizon).sum()
            plenty = min(math.ceil(10 * (1 + wanted + sum(entries(item.safety_stock)))), LARGEST_NUMBER)
            scenario = replace_at(scenario, ("items", position, "opening_stock"), with_lot(item, plenty))
        return scenario

    def least_repair(self, scenario: Scenario, oracle: FeasibilityOracle) -> list[InputEdit] | None:
        return _least_repair(scenario, self.relax_fully(scenario), "opening_stock", oracle, self._edits)

    def _edits(self, scenario: Scenario, slacks: list[ElasticSlack]) -> Iterator[InputEdit]:
        for slack in slacks:
            lots = with_lot(value_at(scenario, slack.path[:2]), float(slack.amounts[0]))
            advice = f"add {units(lots[-1].quantity)} to opening stock{whose(scenario, slack.path)}"
            if any(lot.shelf_life for lot in lots):
                life = lots[-1].shelf_life
                advice += f" as a lot with {f'a shelf life of {life}' if life else 'no expiry'}"
            yield InputEdit(slack.path, lots, advice)


def with_lot(item: Item, quantity: float) -> tuple[OpeningLot, ...]:
    life = max(max(entries(supplier.shelf_life), default=math.inf) for supplier in item.suppliers)
    return (*item.opening_stock, OpeningLot(quantity=quantity, shelf_life=None if math.isinf(life) else int(life)))
