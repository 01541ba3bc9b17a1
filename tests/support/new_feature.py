"""Adds a feature to the model, and prints each method that would take an item with it. Run it as a module."""

import sys
from dataclasses import replace
from importlib import import_module
from itertools import islice

from lotwise.model import Feature, item_features


def add_feature():
    assert "lotwise.methods.method" not in sys.modules
    trial = str.__new__(Feature, "a trial")
    trial._name_, trial._value_ = "TRIAL", "a trial"
    Feature._member_map_["TRIAL"] = trial
    Feature._member_names_.append("TRIAL")
    assert trial in frozenset(Feature)
    return trial


def using(feature, scenario):
    first = replace(scenario.items[0])
    first.__dict__["_features"] = item_features(first) | {feature}
    return scenario.with_items({0: first})


def main():
    trial = add_feature()
    catalogue, staged = import_module("lotwise.methods.catalogue"), import_module("lotwise.objectives.catalogue")
    examples = [case.scenario for case in import_module("tests.support.cases").cases()]
    examples += import_module("tests.solvers.methods.test_every_method").random_scenarios()
    for method in (*catalogue.METHODS, catalogue.EXPLAINER, *staged.STAGED_METHODS):
        suited = [using(trial, each) for each in islice(filter(method.applies, examples), 20)]
        if not suited:
            print(f"No example suits {method.name}.")
        if any(method.applies(each) or trial not in method.fit(each).reason for each in suited):
            print(f"{method.name} does not decline a new feature by its name.")


if __name__ == "__main__":
    main()
