from dataclasses import replace

import numpy as np
import pytest

from lotwise.methods.shared_line.column_generation import ConvergenceCriteria, relax
from lotwise.methods.shared_line.incumbent import LineIncumbent
from lotwise.methods.shared_line.line import read_line
from lotwise.methods.shared_line.master import LinearMaster
from lotwise.methods.shared_line.neighbourhoods import Neighbourhood
from lotwise.methods.shared_line.plan_search import PlanSearch
from lotwise.methods.shared_line.root import initial_penalty, relax_root
from lotwise.methods.shared_line.schedules import SetupFixing
from lotwise.model import Resource
from lotwise.model.supplier import Usage
from lotwise.search import Search
from tests.support.shared_lines import busy_line


def after_the_first_passes(group):
    line = read_line(group)
    incumbent, master = LineIncumbent(group, line, Search()), LinearMaster(line, initial_penalty(line))
    root = relax_root(master, 1.0, Search())
    incumbent.raise_bound(root.bound)
    plans = PlanSearch(master, root, incumbent)
    plans.find_first_plan()
    plans.find_good_plan(root)
    return incumbent


def with_lead_times_and_a_crew(group):
    items = []
    for number, item in enumerate(group.items):
        uses = {**item.suppliers[0].uses, "Crew": Usage(setup=1)}
        supplier = replace(item.suppliers[0], lead_time=number % 3, uses=uses)
        items.append(replace(item, suppliers=(supplier,), opening_stock=130 * supplier.lead_time))
    return replace(group, items=tuple(items), resources=(*group.resources, Resource(name="Crew", capacity=6)))


@pytest.mark.parametrize("change", [lambda group: group, with_lead_times_and_a_crew], ids=["plain", "lead times, crew"])
@pytest.mark.parametrize("market", [None, {"single_price": False}, {"single_price": True}], ids=str)
def test_the_beam_alone_comes_near_the_bound(change, market):
    incumbent = after_the_first_passes(change(busy_line(2, items=8, periods=10, market=market)))
    assert incumbent.value - incumbent.bound < (0.015 if market else 0.04) * abs(incumbent.value)


@pytest.mark.parametrize("seed", range(4))
def test_a_plan_fits_each_of_its_own_neighbourhoods(seed):
    group = with_lead_times_and_a_crew(busy_line(seed, items=8, periods=14))
    line, plan = read_line(group), after_the_first_passes(group).combination()
    neighbourhood = Neighbourhood.at_random(line, np.random.default_rng(seed))
    part, setups = neighbourhood.part_of(line, plan), (plan.setups[neighbourhood.items] > 0) & neighbourhood.window
    master, zero_duals = LinearMaster(part, initial_penalty(line)), np.zeros(len(part.limits))
    assert not relax(
        master, SetupFixing(setups, setups), zero_duals, ConvergenceCriteria(1.0), Search()
    ).solution.violates_limits
    assert (neighbourhood.merge(plan, setups) == (plan.setups > 0)).all()
