"""A circular steel tube."""

from typing import Literal, Self

from pydantic import model_validator

from quakespan.bridge.shapes.steel import SteelShape
from quakespan.bridge.table import KeyConflict, Real, number
from quakespan.ec8.steel import tube_slenderness_limit
from quakespan.units import MM


class SteelTube(SteelShape):
    """A circular steel tube."""

    shape: Literal["steel-tube"]
    diameter_m: Real = number(0.1, 10, "outer diameter")
    thickness_mm: Real = number(2, 200, "thickness of the wall")

    @model_validator(mode="after")
    def _wall_fits(self) -> Self:
        thickness = self.thickness_mm * MM
        if 2 * thickness >= self.diameter_m:
            raise KeyConflict("thickness_mm", "the wall leaves no hole", "Use a thinner wall or a larger tube.")
        self._require_compact(self.diameter_m, thickness, tube_slenderness_limit(self.fyk), "thickness_mm")
        return self
