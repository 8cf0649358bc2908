"""The deck, cap or footing into which a concrete column is built, beside a hinge."""

from typing import Annotated, Self

from pydantic import BeforeValidator, ConfigDict, Field, model_validator

from quakespan.bridge.table import KeyConflict, Real, Table, both_ways, number

Stress = Annotated[Real, Field(ge=-10, le=40)]
Shear = Annotated[Real, Field(ge=-1e6, le=1e6)]
EFFECTIVE_DEPTH_SHARE = 0.9


class Joint(Table):
    """The solid concrete around a column's end. Pairs are for along and across the deck."""

    # A pier gives its top joint the sizes of its cap, so an editor must not ask for them.
    model_config = ConfigDict(json_schema_extra={"required": ["across_m", "fck_mpa", "fyk_mpa"]})

    depth_m: Real = number(0.2, 20, "h_b, its height; needed, unless at the top it is the cap's")
    effective_depth_m: Real | None = number(0.1, 20, "depth to its main bars; 0.9·depth_m if absent", default=None)
    along_m: Real = number(0.2, 100, "solid size along the deck, about the column; needed, unless it is the cap's")
    across_m: Real = number(0.2, 100, "solid size across the deck, about the column; in a bent, one column's share")
    fck_mpa: Real = number(12, 120, "characteristic cylinder strength")
    fyk_mpa: Real = number(150, 1000, "characteristic yield strength of its reinforcement")
    compression_mpa: Annotated[tuple[Stress, Stress], BeforeValidator(both_ways)] = Field(
        default=(0.0, 0.0), description="least mean stress from axial force and prestress: one value, or two"
    )
    beam_shear_kn: Annotated[tuple[Shear, Shear], BeforeValidator(both_ways)] | None = Field(
        default=None, description="V_b1C, positive where it relieves the joint: one value, or two; −N_cG/2 if absent"
    )
    steel_ratio_along: Real | None = number(0, 0.05, "horizontal steel along the deck, as a fraction", default=None)
    steel_ratio_across: Real | None = number(0, 0.05, "horizontal steel across the deck, as a fraction", default=None)
    steel_ratio_vertical: Real | None = number(0, 0.05, "vertical stirrups, as a fraction", default=None)

    @model_validator(mode="after")
    def _bars_are_inside(self) -> Self:
        if self.effective_depth >= self.depth_m:
            raise KeyConflict("effective_depth_m", "it is not less than depth_m", "Measure it to the bars' centres.")
        return self

    @property
    def effective_depth(self) -> float:
        return self.effective_depth_m or EFFECTIVE_DEPTH_SHARE * self.depth_m

    def width(self, axis: int) -> float:
        """The joint's width b_w in m, square to sway along x (0) or y (1)."""
        return (self.across_m, self.along_m)[axis]

    def steel_ratio(self, axis: int) -> float | None:
        return (self.steel_ratio_along, self.steel_ratio_across)[axis]
