"""A comparison's numbers as tables, with the methods side by side. What is missing is never a zero."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import partial
from typing import NamedTuple

import numpy as np

from quakespan.analysis.demands import profile_errors
from quakespan.designs.outcome import WHOLE_BRIDGE
from quakespan.report.design.profiles import DIRECTIONS, design_profiles, profile
from quakespan.report.fragility.margin import failure_multiple
from quakespan.report.text import UNKNOWN, fixed, ratio
from quakespan.studies.comparison import DESIGN, DesignComparison
from quakespan.units import Array

Form = Callable[[float], str]


class Cell(NamedTuple):
    text: str
    look: str = ""  # its classes


class ComparisonTable(NamedTuple):
    """Each method has all the `columns`. A row has a member, a remark on it, and each method's cells."""

    title: str
    columns: Sequence[str]
    rows: list[tuple[str, str, list[list[Cell]]]]


class ProfileError(NamedTuple):
    """Of a design's profile against a response history's. The errors are shares of the history's peak."""

    peak: float
    peak_error: float
    mean_error: float


def spelt(stage: str) -> str:
    return stage.replace("-", " ")


class ComparisonTables:
    """A `stage` is the design itself, or an evaluation."""

    def __init__(self, compared: DesignComparison):
        self._bridge, self._evaluations, self._margins = compared.given, compared.evaluations, compared.margins
        self.methods = [method for method, own in compared.designs.items() if own.bridge]
        self.values: dict[tuple[str, str], dict[tuple[str, str], float]] = defaultdict(dict)
        for row in compared.rows():
            self.values[row.method, row.evaluation][row.member, row.quantity] = row.value
        # Why an evaluation has no values, by method and stage.
        self.gaps: dict[tuple[str, str], Cell] = {}
        for key, results in compared.results.items():
            if "collapsed" in (statuses := {run.status for run in results.runs}):
                self.gaps[key] = Cell("collapse", "absent collapsed")
            elif statuses != {"completed"}:
                self.gaps[key] = Cell("unfinished", "absent incomplete")

    def cell(self, method: str, stage: str, member: str, quantity: str, form: Form, look: str = "") -> Cell:
        """The utilisations of a set that fell short are left out too, since they would flatter it."""
        return self.gaps.get((method, stage)) or Cell(form(self._value(method, stage, member, quantity)), look)

    def totals(self, methods: Sequence[str]) -> Iterator[tuple[str, str, list[Cell]]]:
        """For the first page: a label, a unit, and a cell for each method."""
        rows = [("Steel in the piers", "kg", "steel_mass")]
        rows += [(f"Design base shear {words}", "kN", f"base_shear_{axis}") for axis, words in DIRECTIONS.items()]
        for label, unit, quantity in rows if self.methods else ():
            yield label, unit, [self.cell(method, DESIGN, WHOLE_BRIDGE, quantity, _whole) for method in methods]
        if self._margins:
            cells = [Cell(failure_multiple(self._margins[own]) if own in self._margins else UNKNOWN) for own in methods]
            yield "Multiple of the design earthquake at which it first fails, as built", "-", cells

    def steel_ratios(self) -> ComparisonTable:
        return self._steel("Steel ratios, %", {"ρ_L": "steel_ratio", "ρ_w": "hoop_ratio"}, _percent)

    def steel_masses(self) -> ComparisonTable:
        return self._steel("Steel masses, kg", {"bars": "longitudinal_steel", "hoops": "transverse_steel"}, _whole)

    def ductilities(self) -> ComparisonTable:
        def cell(method: str, stage: str, pier: str, quantity: str) -> Cell:
            # As printed, so that two figures that read the same are never told apart.
            found, design = (round(self._value(method, own, pier, quantity), 2) for own in (stage, DESIGN))
            return self.cell(method, stage, pier, quantity, partial(fixed, decimals=2), "strong" * (found > design))

        quantities = {axis: f"ductility_{axis}" for axis in DIRECTIONS}
        return self._by_stage("Design value and demand", quantities, (DESIGN, *self._evaluations), cell)

    def utilisations(self) -> ComparisonTable:
        def cell(method: str, stage: str, pier: str, quantity: str) -> Cell:
            over = self._value(method, stage, pier, quantity) > 1
            return self.cell(method, stage, pier, quantity, ratio, "over" * over)

        quantities = {"rotation": "rotation_utilisation", "shear": "shear_utilisation"}
        return self._by_stage("Utilisation of the piers", quantities, self._evaluations, cell)

    def bearing_strains(self) -> ComparisonTable:
        title, cell = "Seismic shear strain of the rubber bearings, %", partial(self.cell, form=_strain)
        return self._by_stage(title, {"": "bearing_strain"}, (DESIGN, *self._evaluations), cell)

    def designed(self, method: str, axis: str) -> dict[str, Array]:
        return design_profiles(self._bridge, self.values[method, DESIGN], axis, DESIGN)

    def shaken(self, method: str, axis: str) -> dict[str, Array]:
        """By evaluation, of those that have a profile."""
        found = {own: profile(self._bridge, self.values[method, own], f"deck_disp_{axis}") for own in self._evaluations}
        return {stage: own for stage, own in found.items() if own is not None}

    def misfits(self, method: str, axis: str) -> list[tuple[str, float, dict[str, ProfileError]]]:
        """Each of the design's profiles: its name, its peak, and its misfit by evaluation."""
        shaken = self.shaken(method, axis)
        return [
            (name, float(own.max()), {stage: _misfit(own, found) for stage, found in shaken.items()})
            for name, own in self.designed(method, axis).items()
        ]

    def _value(self, method: str, stage: str, member: str, quantity: str) -> float:
        return self.values[method, stage].get((member, quantity), np.nan)

    def _members(self, quantity: str) -> list[str]:
        names = (support.name for support in self._bridge.supports)
        return [name for name in names if any((name, quantity) in own for own in self.values.values())]

    def _steel(self, title: str, quantities: Mapping[str, str], form: Form) -> ComparisonTable:
        """`quantities` are by their column."""
        rows = [
            (pier, "", [[self.cell(own, DESIGN, pier, q, form) for q in quantities.values()] for own in self.methods])
            for pier in self._members("steel_ratio")
        ]
        return ComparisonTable(title, list(quantities), rows)

    def _by_stage(
        self,
        title: str,
        quantities: Mapping[str, str],
        stages: Sequence[str],
        cell: Callable[[str, str, str, str], Cell],
    ) -> ComparisonTable:
        """`quantities` are by their remark."""
        members = {quantity: self._members(quantity) for quantity in quantities.values()}
        rows = [
            (name, remark, [[cell(method, stage, name, quantity) for stage in stages] for method in self.methods])
            for name in (support.name for support in self._bridge.supports)
            for remark, quantity in quantities.items()
            if name in members[quantity]
        ]
        return ComparisonTable(title, list(map(spelt, stages)), rows)


def _misfit(design: Array, history: Array) -> ProfileError:
    peak = float(history.max())
    if peak < 5e-5:  # it prints as zero, and an error against it would be noise
        return ProfileError(peak, np.nan, np.nan)
    return ProfileError(peak, *profile_errors(design, history))


def _whole(value: float) -> str:
    return fixed(value, 0)


def _percent(share: float) -> str:
    return fixed(100 * share, 2)


def _strain(share: float) -> str:
    return fixed(100 * share, 0)
