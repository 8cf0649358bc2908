"""Capacity design effects: what the hinges at their overstrength bring about in the rest (EN 1998-2 5.3, Annex G)."""

import math
from collections.abc import Sequence

import numpy as np

from quakespan.analysis.linear.channels import COLUMN_FORCES, DECK_MOMENTS, DECK_SHEARS, Mask
from quakespan.analysis.linear.components import DirectionalCombination
from quakespan.analysis.linear.effects import SeismicEffects
from quakespan.analysis.linear.mechanism import TINY, ColumnSway, PlasticMechanism, mechanism
from quakespan.bridge.supports import Abutment, Pier
from quakespan.model.bearings import placed_devices
from quakespan.model.builder import deck_end
from quakespan.model.column import Column
from quakespan.units import Array


class CapacityDesignEffects:
    """Of the horizontal components in one combination. `peaks` start at q times their effects, and are only lowered."""

    def __init__(self, effects: SeismicEffects, mix: DirectionalCombination):
        self._effects, self._mix, self._at, self._where = effects, mix, effects.elastic.at, effects.channels.where
        self._design, self._ceiling, _ = (mix.of(own) for own in zip(*effects.levels[:2], strict=True))
        self._higher = mix.of(
            [c.higher_modes(b.q) for c, b in zip(effects.components, effects.behaviours, strict=False)]
        )
        self.peaks = self._ceiling.copy()
        self.mechanisms: dict[
            str, list[PlasticMechanism]
        ] = {}  # by column: one for any direction, or one for each axis
        self.overall = math.inf  # ΣV_C/ΣV_E
        gains = {pier.name: self._pier(pier) for pier in effects.elastic.bridge.piers}
        # A deck that an abutment holds keeps an elastic path of its own, which no pier's yielding relieves.
        ends = [support for support in effects.elastic.bridge.supports if isinstance(support, Abutment)]
        if not any(effects.ties[end.name].engaged(direction) for end in ends for direction in mix.directions):
            self._superstructure(gains)

    def _limit(self, mask: Mask, limit: Array) -> None:
        mask = mask & ~self._effects.sprung
        self.peaks[mask] = np.minimum(self.peaks, limit)[mask]

    def _pier(self, pier: Pier) -> float:
        """Gives its V_C/V_E."""
        elastic, design = self._effects.elastic, self._design
        columns = elastic.columns_at(pier.name)
        for column in (column for column in columns if column.hinges):
            self.mechanisms[column.name] = self._mechanisms(pier, column)
            self._column(column, self.mechanisms[column.name])
        shears = [[self._at(column.name, f"shear_{axis}") for column in columns] for axis in "xy"]
        after, before = self.peaks[shears].sum(axis=1), np.maximum(design[shears].sum(axis=1), TINY)
        devices = [placed.name for placed in placed_devices(elastic.bridge, pier)]
        for axis in (0, 1):
            # Devices keep the deck's axes, so on a skew each takes a part of both shears.
            self._limit(
                self._where(("force",), devices, axis),
                (after / before).max() * design if pier.skew_deg else after[axis] / before[axis] * design,
            )
        gain = math.hypot(*after) / math.hypot(*before)
        self._limit(self._where(("total",), [pier.name]), gain * design)
        return gain

    def _superstructure(self, gains: dict[str, float]) -> None:
        """The deck takes A_E·ΣV_C/ΣV_E. What is vertical at a pier takes that, or the pier's own ratio if larger."""
        elastic, totals = self._effects.elastic, [self._where(("total",), axis=axis) for axis in self._mix.directions]
        plain = self._mix.of([own.design for own in self._effects.plain[:2]])
        self.overall = max(float(self.peaks[own].sum() / plain[own].sum()) for own in totals)
        self._limit(self._where((*DECK_MOMENTS, *DECK_SHEARS)), self.overall * plain)
        for support in elastic.bridge.supports:
            members = [
                *(column.name for column in elastic.columns_at(support.name)),
                *(placed.name for placed in placed_devices(elastic.bridge, support)),
                *(deck_end(support.name, side) for side in elastic.bridge.sides(support)),
            ]
            vertical = self._where(("axial", "reaction", *COLUMN_FORCES), members, 2)
            self._limit(vertical, max(self.overall, gains.get(support.name, 0.0)) * self._design)

    def _mechanisms(self, pier: Pier, column: Column) -> list[PlasticMechanism]:
        alike = column.section.geometry.round and len(set(pier.held_at_top)) == 1
        planes = ["xy"] if alike else ["x", "y"]
        # The axial loads swing further as the hinges reach their overstrength, so they are found twice.
        gain = min(self._mechanism(column, axes, 1.0).scale for axes in planes)
        return [self._mechanism(column, axes, gain) for axes in planes]

    def _mechanism(self, column: Column, axes: str, gain: float) -> PlasticMechanism:
        effects, design, gravity = self._effects, self._design, self._effects.channels.gravity

        def at(quantity: str) -> int:
            return self._at(column.name, quantity)

        def size(quantity: str) -> float:
            return math.hypot(*(design[at(f"{quantity}_{axis}")] for axis in axes))

        main = max(axes, key=lambda axis: design[at(f"shear_{axis}")])
        loads = {end: at(f"{end}_axial") for end in column.hinges}
        swings = {end: min(gain * design[i], self._ceiling[i]) for end, i in loads.items()}
        sway = ColumnSway(
            axis="xy".index(main),
            gravity_shear=gravity[at(f"shear_{main}")],
            gravity_moments={end: gravity[at(f"{end}_moment_{main}")] for end in column.hinges},
            shear=size("shear"),
            moments={end: size(f"{end}_moment") for end in column.hinges},
            axials={end: (gravity[i] - swings[end], gravity[i] + swings[end]) for end, i in loads.items()},
            ductility=max(effects.components[i].ductility(effects.behaviours[i].q) for i in self._mix.directions),
        )
        return mechanism(effects.elastic.bridge, column, sway, {end: effects.eta_k(column, end) for end in loads})

    def _column(self, column: Column, mechanisms: Sequence[PlasticMechanism]) -> None:
        for axis, own in enumerate((mechanisms[0], mechanisms[-1])):
            ends = [self._at(column.name, f"{end}_moment_{'xy'[axis]}") for end in own.factors]
            rest = self._where(COLUMN_FORCES, [column.name], axis)
            rest[ends] = False
            # A hinge at the end does not limit a heavy pier's own vibration.
            self._limit(rest, np.hypot(own.scale * self._design, self._higher * (column.segments > 1)))
            for end, i in zip(own.factors, ends, strict=True):
                step = max(own.moment(end) - abs(own.sway.gravity_moments[end]), 0.0)
                self.peaks[i] = min(self.peaks[i], step * self._design[i] / max(own.sway.moments[end], TINY))
