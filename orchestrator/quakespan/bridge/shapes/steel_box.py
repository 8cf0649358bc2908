"""A welded steel box."""

from typing import Literal, Self

from pydantic import model_validator

from quakespan.bridge.shapes.steel import SteelShape
from quakespan.bridge.table import KeyConflict, Real, number
from quakespan.ec8.steel import plate_slenderness_limit
from quakespan.units import MM


class SteelBox(SteelShape):
    """A steel box with square corners."""

    shape: Literal["steel-box"]
    along_m: Real = number(0.1, 10, "outer size along the deck")
    across_m: Real = number(0.1, 10, "outer size across the deck")
    thickness_mm: Real = number(2, 200, "thickness of the plates")
    thickness_along_mm: Real | None = number(
        2, 200, "thickness of the two plates that run along the deck; thickness_mm if absent", default=None
    )

    @model_validator(mode="after")
    def _plates_fit(self) -> Self:
        (tx, ty), limit = self.thicknesses, plate_slenderness_limit(self.fyk)
        along_key = "thickness_along_mm" if self.thickness_along_mm else "thickness_mm"
        for clear, key in ((self.along_m - 2 * tx, "thickness_mm"), (self.across_m - 2 * ty, along_key)):
            if clear <= 0:
                raise KeyConflict(key, "the plates leave no hole", "Use thinner plates or a larger box.")
        # An earthquake comes from any side, so every plate is at some time a flange in compression.
        plates = [(self.across_m - 2 * ty, tx, "thickness_mm"), (self.along_m - 2 * tx, ty, along_key)]
        width, thickness, key = max(plates, key=lambda plate: plate[0] / plate[1])
        self._require_compact(width, thickness, limit, key)
        return self

    @property
    def thicknesses(self) -> tuple[float, float]:
        """The plate thicknesses measured along x (the plates that run across the deck) and along y."""
        return self.thickness_mm * MM, (self.thickness_along_mm or self.thickness_mm) * MM
