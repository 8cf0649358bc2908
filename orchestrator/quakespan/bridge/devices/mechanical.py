"""Pot and spherical bearings: fixed, guided or free to slide."""

from typing import ClassVar, Literal

from pydantic import Field

from quakespan.bridge.devices.anchors import Anchors
from quakespan.bridge.devices.base import BearingTable, Cycle, Direction, EquivalentLinear
from quakespan.bridge.table import Real, number

RIGID = 1e8  # kN/m: far stiffer than any pier, yet soft enough to keep the equations well conditioned


class Mechanical(BearingTable):
    """A pot or spherical bearing: rigid in the directions that it holds, and free in the others."""

    linear: ClassVar[bool] = True

    type: str
    anchors: Anchors | None = Field(default=None, description="what holds it down; not checked if absent")

    @property
    def anchor_tension(self) -> float | None:
        return self.anchors.tension_kn if self.anchors else None

    def equivalent(self, axis: int, cycle: Cycle) -> EquivalentLinear:
        return EquivalentLinear(RIGID if self.holds[axis] else 0.0)

    @property
    def vertical_stiffness(self) -> float:
        return RIGID


class Fixed(Mechanical):
    """A bearing that holds the deck in both horizontal directions and lets it rotate."""

    type: Literal["fixed"]
    resistance_kn: Real | None = number(1, 1e6, "design horizontal resistance", default=None)

    @property
    def holds(self) -> tuple[bool, bool]:
        return True, True


class Sliding(Mechanical):
    """A bearing that slides without friction, freely or in a guide."""

    type: Literal["sliding"]
    slides: Direction = Field(default="both", description="the directions in which it moves")
    travel_mm: Real | None = number(5, 5000, "how far it can slide each way from its centre", default=None)
    resistance_kn: Real | None = number(1, 1e6, "design horizontal resistance of its guide", default=None)

    @property
    def holds(self) -> tuple[bool, bool]:
        return self.slides == "across", self.slides == "along"
