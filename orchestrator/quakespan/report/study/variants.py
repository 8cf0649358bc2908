"""A study's variants as columns of numbers. What is missing is never a zero."""

import math
from collections import defaultdict
from collections.abc import Sequence
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from quakespan.report.text import UNKNOWN, trimmed
from quakespan.studies.parametric.outcome import StudyOutcome, VariantResult
from quakespan.studies.parametric.summary import RUN_FIELDS
from quakespan.studies.parametric.variants import Label
from quakespan.units import MM, Array

Rows = NDArray[np.intp]
QUALIFIED, NO_VERDICT = "pass, with caveat", "no verdict"
MOST_LINES = 7  # that colours can tell apart
RARE = 10  # a sample has so many variants of each standing, if there are as many
_STATUS = RUN_FIELDS.index("status")


class ResponseQuantity(NamedTuple):
    title: str
    unit: str = ""
    factor: float = 1.0  # to that unit
    limited: bool = False  # at one
    shaken: bool = True  # and so not known unless every run reached its end


GOVERNING = "governing"  # no member has it
RESPONSES = {
    GOVERNING: ResponseQuantity("Governing utilisation", limited=True),
    "rotation_utilisation": ResponseQuantity("Rotation utilisation", limited=True),
    "shear_utilisation": ResponseQuantity("Shear utilisation", limited=True),
    "deck_disp_x": ResponseQuantity("Deck displacement x", "mm", 1 / MM),
    "deck_disp_y": ResponseQuantity("Deck displacement y", "mm", 1 / MM),
    "bearing_strain": ResponseQuantity("Bearing strain", "%", 100),
    "plastic_rotation": ResponseQuantity("Plastic rotation", "mrad", 1000),
    "ductility": ResponseQuantity("Ductility"),
    "steel_mass": ResponseQuantity("Steel in the piers", "kg", shaken=False),
    "period_x": ResponseQuantity("Period x", "s", shaken=False),
    "period_y": ResponseQuantity("Period y", "s", shaken=False),
}


class ParameterAxis(NamedTuple):
    """Where each variant lies along an axis; NaN if nowhere. With `categories` that is an index into them."""

    name: str
    places: Array
    categories: Sequence[str] = ()

    def levels(self, rows: Rows | slice = slice(None)) -> Array:
        places = self.places[rows]
        return np.unique(places[~np.isnan(places)])

    def label(self, place: float) -> str:
        if math.isnan(place):
            return UNKNOWN
        return self.categories[int(place)] if self.categories else trimmed(place)


def label_text(value: Label | None) -> str:
    if isinstance(value, bool):
        return str(value).lower()
    return value if isinstance(value, str) else trimmed(value)


def _gap(variant: VariantResult, pushed: bool) -> str:
    """Why it has no demands, or else nothing."""
    summary = variant.summary
    if "collapsed" in (statuses := {run[_STATUS] for run in summary.runs}):
        return "collapse"
    if statuses - {"completed"}:
        return "unfinished"
    if summary.verdict == "invalid":
        return "invalid"
    if not summary.quantities and math.isnan(summary.utilisation):
        return "no design" if variant.method else "no result"
    if pushed and not any(name.startswith("deck_disp") for _, name, _ in summary.quantities):
        return "fell short"
    return ""


def _standing(variant: VariantResult, gap: str) -> str:
    """Its verdict, as it is marked."""
    verdict = variant.summary.verdict
    if verdict == "fail" and gap == "collapse":
        return "collapse"
    if verdict == "pass" and variant.summary.caveat:
        return QUALIFIED
    return NO_VERDICT if verdict == "incomplete" else verdict


class VariantTable:
    def __init__(self, outcome: StudyOutcome):
        self.all = outcome.variants
        self.gaps = [_gap(own, outcome.plan.analysis.command == "pushover") for own in self.all]
        self.standings = np.array(list(map(_standing, self.all, self.gaps)))
        self.parameters = [_scale(name, [own.parameters.get(name) for own in self.all]) for name in outcome.parameters]
        self.varied = [own for own in self.parameters if len(np.unique(own.places)) > 1]
        self.method = _scale("Design method", [own.method for own in self.all])
        self.number = _scale("Variant", [own.number for own in self.all])

    @property
    def methods(self) -> list[ParameterAxis]:
        """That scale, if there are several."""
        return [self.method] * (len(self.method.categories) > 1)

    @cached_property
    def responses(self) -> dict[str, Array]:
        """The greatest over the members, of those that any variant has.

        The utilisations of a set that fell short are left out too, since they would flatter it.
        """
        found = {name: [math.nan] * len(self.all) for name in RESPONSES}
        for row, (*_, summary) in enumerate(self.all):
            found[GOVERNING][row] = summary.utilisation
            for (_, name, _), value in zip(summary.quantities, summary.values, strict=True):
                if name in found and (value > found[name][row] or math.isnan(found[name][row])):
                    found[name][row] = value
        short = np.array(self.gaps) != ""
        columns = {
            name: np.where(short & own.shaken, np.nan, own.factor * np.array(found[name]))
            for name, own in RESPONSES.items()
        }
        return {name: own for name, own in columns.items() if name == GOVERNING or not np.isnan(own).all()}

    def sample(self, count: int) -> Rows:
        """About so many at random, with each response's extremes and some of each standing."""
        if len(self.all) <= count:
            return np.arange(len(self.all))
        order = np.random.default_rng(0).permutation(len(self.all))
        rare = (order[self.standings[order] == own][:RARE] for own in np.unique(self.standings))
        known = (own for own in self.responses.values() if not np.isnan(own).all())
        extremes = ([np.nanargmin(own), np.nanargmax(own)] for own in known)
        return np.unique(np.concatenate([order[:count], *rare, *extremes]))

    def series(self, scale: ParameterAxis) -> dict[str, Rows]:
        """By label, the variants that differ in `scale` alone, along it. Empty if they make no lines, or too many."""
        others = [own for own in (*self.varied, *self.methods) if own is not scale]
        found = defaultdict(list)
        for row in np.argsort(scale.places, kind="stable")[: np.isfinite(scale.places).sum()]:
            found[tuple(repr(own.places[row]) for own in others)].append(row)
            if len(found) > MOST_LINES:
                return {}
        lines = [np.array(rows) for rows in found.values()]
        if scale is self.number or any(len(rows) < 2 or len(scale.levels(rows)) < len(rows) for rows in lines):
            return {}
        lines.sort(key=lambda rows: [own.places[rows[0]] for own in others])
        return {"; ".join(_setting(own, rows[0], own is self.method) for own in others): rows for rows in lines}


def _setting(scale: ParameterAxis, row: int, bare: bool) -> str:
    return f"{scale.name} = " * (not bare) + scale.label(scale.places[row])


def _scale(name: str, values: Sequence[Label | None]) -> ParameterAxis:
    if not any(isinstance(own, str | bool) or (own is not None and math.isinf(own)) for own in values):
        return ParameterAxis(name, np.array(values, dtype=float))
    index: dict[str, int] = {}
    places = [math.nan if own is None else index.setdefault(label_text(own), len(index)) for own in values]
    return ParameterAxis(name, np.array(places, dtype=float), list(index))
