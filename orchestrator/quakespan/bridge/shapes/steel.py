"""What every steel section has: a strength, and perhaps a rotation capacity."""

import math

from quakespan.bridge.table import KeyConflict, Real, Table, number
from quakespan.ec8 import materials, steel
from quakespan.units import MM, MPA


class SteelShape(Table):
    """An unfilled, unstiffened steel section. Its properties are in kN and m."""

    fyk_mpa: Real = number(150, 700, "nominal yield strength, for the plates' thickness")
    fym_mpa: Real | None = number(150, 900, "measured yield strength; 1.15·f_yk if absent", default=None)
    ultimate_plastic_rotation_rad: Real | None = number(
        0.001, 0.15, "θ_p,u from tests, before γ_R,p; the rotation is not checked if absent", default=None
    )

    def _require_compact(self, width: float, thickness: float, limit: float, key: str) -> None:
        """Refuse a wall of class 3 or 4, which buckles before it forms a hinge."""
        if width / thickness > limit * (1 + 1e-9):
            raise KeyConflict(
                key,
                f"the wall is of class 3 or 4: its slenderness is {width / thickness:.1f}, and class 2 ends at "
                f"{limit:.1f}. Local buckling is not modelled",
                f"Use a wall of {math.ceil(width / limit / MM)} mm or more, or a smaller section.",
            )

    @property
    def modulus(self) -> float:
        return steel.MODULUS

    @property
    def fyk(self) -> float:
        return self.fyk_mpa * MPA

    @property
    def fym(self) -> float:
        return (self.fym_mpa or materials.YIELD_RATIO * self.fyk_mpa) * MPA
