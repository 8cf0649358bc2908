"""An oblong concrete section with round ends, confined by a row of interlocking spirals."""

import math
from typing import Literal, Self

import numpy as np
from pydantic import Field, model_validator

from quakespan.bridge.shapes.concrete import Bars, Hoops, LongShape
from quakespan.bridge.table import Count, KeyConflict, Real, number
from quakespan.units import Array

# Of D_sp, between centres. Closer spirals are all but one circle, and further ones hardly hold each other.
DISTANCES = (0.2, 0.75)


class LobeBars(Bars):
    """Bars against the spirals. Both counts are even, which keeps the section symmetric."""

    count: Count = number(8, 1000, "bars spaced evenly around the outside of the row of spirals")
    count_overlap: Count = number(4, 100, "further bars inside each overlap of two spirals")


class Spirals(Hoops):
    """Equal spirals, or circular hoops, in a row."""

    kind: Literal["spiral", "hoops"] = Field(default="spiral", description="continuous spirals, or separate hoops")
    count: Count = number(2, 8, "number of spirals in the row", default=2)


class Interlocking(LongShape):
    """An oblong concrete section with semicircular ends."""

    shape: Literal["interlocking"]
    width_m: Real = number(0.1, 10, "width, which is also the diameter of the round ends")
    bars: LobeBars = Field(description="longitudinal reinforcement")
    hoops: Spirals = Field(description="transverse reinforcement in the hinges")

    @model_validator(mode="after")
    def _spirals_interlock(self) -> Self:
        bars, spiral = self.bars, self.width_m - 2 * self.core_inset
        bars.require_room(self.width_m - 2 * self.bar_inset, "bars.count", bars.count)
        shortest, longest = (self.width_m + (self.hoops.count - 1) * share * spiral for share in DISTANCES)
        if not shortest <= self.length_m <= longest or self.centre_distance >= self.width_m - 2 * self.bar_inset:
            raise KeyConflict(
                "length_m",
                f"{self.hoops.count} spirals of {spiral:.3g} m cannot interlock over a length of {self.length_m:g} m",
                f"Give a length from {shortest:.3g} to {longest:.3g} m, or change hoops.count.",
            )
        for key, count in (("bars.count", bars.count), ("bars.count_overlap", bars.count_overlap)):
            if count % 2:
                raise KeyConflict(key, f"{count} bars cannot be placed symmetrically", "Give an even number.")
        outside = self.outside_bars
        bars.require_room(_closest(outside), "bars.count", bars.count)
        bars.require_room(_closest(np.vstack([outside, self.overlap_bars])), "bars.count_overlap", bars.count_overlap)
        return self

    @property
    def centre_distance(self) -> float:
        return (self.length_m - self.width_m) / (self.hoops.count - 1)

    @property
    def centres(self) -> Array:
        """The positions of the spirals' centres, lengthwise from the middle of the section."""
        return np.linspace(-0.5, 0.5, self.hoops.count) * (self.length_m - self.width_m)

    def perimeter(self, radius: float, shares: Array) -> Array:
        """Points around the outside of circles about the centres, at shares of the way from one tip and back to it.

        A point is a row of its crosswise and its lengthwise coordinate.
        """
        crossing = math.asin(self.centre_distance / 2 / radius)
        # Along one side, each circle gives an arc of twice `crossing`, and those at the ends run on to the tips.
        spare, last = math.pi / 2 - crossing, self.hoops.count - 1
        turned = (1 - np.abs(1 - 2 * shares)) * (math.pi + 2 * crossing * last)
        circle = np.clip((turned - spare) // (2 * crossing), 0, last).astype(int)
        angle = turned - 2 * crossing * circle
        side = np.where(shares <= 0.5, 1, -1)
        return np.column_stack([side * radius * np.sin(angle), self.centres[circle] - radius * np.cos(angle)])

    @property
    def outside_bars(self) -> Array:
        return self.perimeter(self.width_m / 2 - self.bar_inset, np.arange(self.bars.count) / self.bars.count)

    @property
    def overlap_bars(self) -> Array:
        """The positions of the bars inside the overlaps. Half of an overlap's bars divide each of its arcs evenly."""
        radius = self.width_m / 2 - self.bar_inset
        reach = math.acos(self.centre_distance / 2 / radius)
        angles = np.linspace(-reach, reach, self.bars.count_overlap // 2 + 2)[1:-1]
        arcs = [(centre, 1) for centre in self.centres[:-1]] + [(centre, -1) for centre in self.centres[1:]]
        return np.array([(radius * math.sin(a), y + way * radius * math.cos(a)) for y, way in arcs for a in angles])


def _closest(points: Array) -> float:
    from scipy.spatial import KDTree  # slow to load, and no other shape needs it

    distances, _ = KDTree(points).query(points, k=[2])
    return float(np.min(distances))
