"""A cost that belongs to no single item, as a field of a link would bring."""

from dataclasses import replace

import numpy as np

from lotwise.model import COST_PARTS
from lotwise.plan.auditing import links


def charge_for_resources(monkeypatch, fee):
    """Makes the audit charge `fee`, as ordering, for each period in which a resource is used."""
    loads, ordering = links.resource_loads, np.array(COST_PARTS)[:, None] == "ordering"

    def with_fees(scenario, plan):
        return tuple(replace(load, costs=ordering * fee * (load.run > 0.0)) for load in loads(scenario, plan))

    monkeypatch.setattr(links, "resource_loads", with_fees)
