"""Bridges for the tests of `check`, and ways to read what it found."""

import copy
import tomllib

from examples import ROOT
from quakespan.bridge.reader import read_bridge
from quakespan.evaluate.linear.verification import check_linear


def merged(table, changes):
    """A copy with the changes made at any depth. None removes a key, and a list's entries are named by their index."""
    found = copy.deepcopy(table)
    for key, value in changes.items():
        if value is None:
            del found[key]
        elif isinstance(value, dict) and (isinstance(found, list) or isinstance(found.get(key), dict | list)):
            found[key] = merged(found[key], value)
        else:
            found[key] = copy.deepcopy(value)
    return found


def single_pier(**changes):
    """The worked example with the 34 bars that its design gives it. Along x it is 857.7 t on an 8 m cantilever."""
    bridge = tomllib.loads((ROOT / "models" / "single-pier.toml").read_text("utf-8"))
    return merged(merged(bridge, {"sections": {"column": {"bars": {"count": 34}}}}), changes)


def results_of(bridge, method="multimode"):
    return check_linear(read_bridge(bridge), method)


def step(results, name, place="", member=None):
    """The first step of that name whose place starts so."""
    steps = (entry for chapters in results.steps.values() for chapter in chapters.values() for entry in chapter)
    return next(
        s for s in steps if s.quantity.name == name and s.place.startswith(place) and member in (None, s.member)
    )


def worst(results, kind, member=None):
    found = [check for check in results.checks if check.rule.name == kind and member in (None, check.member)]
    return max(
        found, key=lambda check: (check.verdict == "fail", check.verdict == "pass", check.utilisation, check.demand)
    )


def term(found, symbol):
    return next(number.value for number in found.terms if number.symbol == symbol)


def demand(results, member, quantity):
    return next(row.value for row in results.demands if row[:2] == (member, quantity))
