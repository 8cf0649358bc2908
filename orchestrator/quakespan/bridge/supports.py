"""Abutments and piers, and the bearings on them."""

from typing import Annotated, Any, Literal, Self

from pydantic import BeforeValidator, Field, ValidationInfo, field_validator, model_validator

from quakespan.bridge.joints import Joint
from quakespan.bridge.pier_model import PierModel
from quakespan.bridge.site import Ground
from quakespan.bridge.table import Count, Flag, KeyConflict, Name, Real, Table, listed, number
from quakespan.ec8 import materials
from quakespan.units import MPA

Side = Literal["before", "after"]  # of a joint, going along the deck


class RowOnSupport(Table):
    """A row of equal columns or devices, evenly spaced along a support's line."""

    count: Count = number(1, 40, "how many there are", default=1)
    spacing_m: Real | None = number(0.1, 50, "distance between neighbours; needed for more than one", default=None)
    offset_m: Real = number(-50, 50, "from the deck's axis to the row's centre, towards +y", default=0.0)

    @model_validator(mode="after")
    def _is_spaced(self) -> Self:
        if self.count > 1 and self.spacing_m is None:
            raise KeyConflict("spacing_m", f"a row of {self.count} needs a spacing", "Give the distance between them.")
        return self

    @property
    def positions(self) -> list[float]:
        return [self.offset_m + (i - (self.count - 1) / 2) * (self.spacing_m or 0.0) for i in range(self.count)]


class BearingRow(RowOnSupport):
    """Equal bearings, evenly spaced along a support's line."""

    use: Name = Field(description="the name of a table under [bearings]")
    side: Side | None = Field(default=None, description="at a joint, the span that it carries; both if absent")


class LinkRow(BearingRow):
    """Equal links, evenly spaced along a support's line."""

    use: Name = Field(description="the name of a table under [links]")


class Backfill(Table):
    """The back wall and soil that the deck pushes against once its gap has closed, over the deck's whole width."""

    stiffness_kn_per_m: Real = number(1e3, 1e8, "stiffness of the back wall and the soil")
    yield_kn: Real = number(10, 1e6, "passive force at which the soil yields")
    deformation_mm: Real | None = number(1, 2000, "how far the deck may push it", default=None)


class Pounding(Table):
    """The contact between two lengths of deck once their gap has closed, over the deck's whole width."""

    stiffness_kn_per_m: Real | None = number(1e3, 1e8, "stiffness; EA/L of the softer span if absent", default=None)
    resistance_kn: Real | None = number(1, 1e7, "design resistance of the deck's ends to the blow", default=None)


class Foundation(Table):
    """Linear springs under an abutment or under each column. A freedom with no spring is rigid."""

    along_kn_per_m: Real | None = number(1e2, 1e10, "horizontal stiffness, square to the support's line", default=None)
    across_kn_per_m: Real | None = number(1e2, 1e10, "horizontal stiffness, along the support's line", default=None)
    vertical_kn_per_m: Real | None = number(1e3, 1e10, "vertical stiffness", default=None)
    rocking_along_knm_per_rad: Real | None = number(
        1e2, 1e12, "rocking stiffness, as the pier sways along", default=None
    )
    rocking_across_knm_per_rad: Real | None = number(
        1e2, 1e12, "rocking stiffness, as the pier sways across", default=None
    )
    twist_knm_per_rad: Real | None = number(1e2, 1e12, "stiffness in turning about the vertical", default=None)
    mass_t: Real = number(0, 1e5, "mass of the footing, or of the abutment", default=0.0)
    damping_ratio: Real = number(0, 0.5, "viscous damping at the bridge's fundamental period", default=0.0)
    pile_diameter_m: Real | None = number(
        0.1, 6, "diameter of its piles, for the lengths to detail as hinges", default=None
    )


class Cap(Table):
    """A concrete cap beam on top of the columns."""

    width_m: Real = number(0.3, 15, "size along the deck")
    depth_m: Real = number(0.3, 10, "height")
    length_m: Real | None = number(
        0.5, 100, "size across the deck; to the outer columns or bearings if absent", default=None
    )
    stiffness_factor: Real = number(0.05, 1, "share of its gross bending stiffness that counts", default=0.5)
    fck_mpa: Real = number(12, 120, "characteristic strength, which gives the modulus", default=30.0)

    @property
    def modulus(self) -> float:
        return materials.concrete_modulus(self.fck_mpa * MPA + materials.CONCRETE_MARGIN)


class HoopsOutside(Table):
    """The section's hoops at a wider spacing, away from the hinges."""

    spacing_mm: Real = number(20, 1000, "spacing or pitch away from the hinges")
    beyond_m: Real = number(0.1, 125, "how far the section's own spacing runs from each end that can yield")


class SupportBase(Table):
    """The keys that abutments and piers share."""

    name: Name = Field(description="its name in the results")
    skew_deg: Real = number(-70, 70, "turn of its line from square, anticlockwise seen from above", default=0.0)
    bearings: Annotated[tuple[BearingRow, ...], BeforeValidator(listed)] = Field(
        default=(), max_length=40, description="a row of bearings, or a list of rows"
    )
    links: Annotated[tuple[LinkRow, ...], BeforeValidator(listed)] = Field(
        default=(), max_length=40, description="a row of dampers, keys or other links, or a list of rows"
    )
    gap_mm: Real | None = number(0, 5000, "clear gap at the deck's end or joint, square to the line", default=None)
    foundation: Foundation | None = Field(default=None, description="springs to the ground; rigid if absent")
    seat_length_m: Real | None = number(
        0.05, 20, "overlap of deck and support, along the deck; not checked if absent", default=None
    )
    long_term_mm: Real = number(0, 2000, "d_G: movement here from prestress, creep and shrinkage", default=0.0)
    thermal_mm: Real = number(0, 2000, "d_T: design thermal movement here", default=0.0)
    joint_movement_mm: Real | None = number(
        1, 5000, "what the road's movement joint takes each way; not checked if absent", default=None
    )
    ground: Ground | None = Field(default=None, description="ground type here; that of the site if absent")


class Abutment(SupportBase):
    """An end support that is rigid in itself."""

    type: Literal["abutment"]
    backfill: Backfill | None = Field(default=None, description="lets the gap close; it must stay open if absent")

    @model_validator(mode="after")
    def _backfill_has_a_gap(self) -> Self:
        if self.backfill and self.gap_mm is None:
            raise KeyConflict("gap_mm", "a backfill needs the gap in front of it", "Add gap_mm, which may be 0.")
        return self

    @model_validator(mode="after")
    def _has_bearings(self) -> Self:
        if not self.bearings:
            raise KeyConflict("bearings", "an abutment needs bearings", 'Add bearings = { use = "…", count = 2, … }.')
        return self


class Pier(PierModel, SupportBase):
    """One column, or a bent of several."""

    type: Literal["pier"]
    height_m: Real = number(0.5, 250, "clear height, from the footing to the cap, the soffit or the bearings")
    section: Name = Field(description="the name of a table under [sections]")
    top_section: Name | None = Field(default=None, description="the section of the upper half, if that differs")
    connection: Literal["monolithic", "bearings"] | None = Field(
        default=None, description="how it meets the deck; needed unless it has bearings"
    )
    columns: RowOnSupport = Field(
        default_factory=RowOnSupport, description="the columns of a bent; one on the deck's axis if absent"
    )
    cap: Cap | None = Field(default=None, description="a cap beam; needed by a bent that carries bearings")
    base: Literal["fixed", "pinned"] = Field(default="fixed", description="how each column meets its footing")
    top: Literal["fixed", "pinned"] = Field(default="fixed", description="how a monolithic pier meets the deck")
    head_mass_t: Real = number(0, 5000, "mass of a pier head, at the top", default=0.0)
    segments: Count | None = number(
        1, 20, "parts that its mass is spread over; if absent, 4 for a heavy or wet pier and else 1", default=None
    )
    water_depth_m: Real = number(0, 250, "depth of water above the footing, for its added mass", default=0.0)
    hoops_outside: HoopsOutside | None = Field(
        default=None, description="wider hoops away from the hinges; as in the hinges if absent"
    )
    top_joint: Joint | None = Field(default=None, description="the deck or cap at each column's top, for 5.6.3.5")
    base_joint: Joint | None = Field(default=None, description="the footing at each column's base, for 5.6.3.5")
    accessible: Flag | None = Field(
        default=None, description="whether its hinges can be inspected and repaired; if absent, unless it is in water"
    )
    joint: Flag = Field(default=False, description="whether the deck has an expansion joint over it")
    pounding: Pounding | None = Field(default=None, description="lets the joint close; it must stay open if absent")
    bearing_setback_m: Real = number(0, 5, "at a joint, from the pier's centre to each span's bearings", default=0.0)

    @field_validator("top_joint", mode="before")
    @classmethod
    def _takes_the_sizes_of_the_cap(cls, joint: Any, info: ValidationInfo) -> Any:
        cap = info.data.get("cap")
        return {"depth_m": cap.depth_m, "along_m": cap.width_m} | joint if cap and isinstance(joint, dict) else joint

    @model_validator(mode="after")
    def _joints_adjoin_hinges(self) -> Self:
        for end in ("base", "top"):
            if self.joint_at(end) and end not in self.hinged_ends:
                problem = f"the {end} of its columns is free to turn, so it has no hinge and no joint to check"
                raise KeyConflict(f"{end}_joint", problem, "Remove the key.")
        return self

    @model_validator(mode="after")
    def _is_connected_one_way(self) -> Self:
        if self.monolithic and self.bearings:
            raise KeyConflict("bearings", "a monolithic pier has no bearings", "Remove either bearings or connection.")
        if not self.monolithic and not self.bearings:
            raise KeyConflict(
                "connection",
                "nothing joins the pier to the deck",
                'Write connection = "monolithic", or give it bearings = { use = "…", … }.',
            )
        if self.monolithic and self.links:
            raise KeyConflict("links", "a link on a monolithic pier has no movement to act on", "Remove the key.")
        if self.pounding and self.gap_mm is None:
            raise KeyConflict("gap_mm", "pounding needs the joint's gap", "Add gap_mm, which may be 0.")
        if self.monolithic and self.seat_length_m is not None:
            raise KeyConflict("seat_length_m", "a monolithic pier has no seat", "Remove the key.")
        return self

    @model_validator(mode="after")
    def _parts_go_together(self) -> Self:
        if self.columns.count > 1 and self.bearings and self.cap is None:
            raise KeyConflict(
                "cap", "a bent that carries bearings needs a cap beam", "Add cap = { width_m = …, depth_m = … }."
            )
        if self.top == "pinned" and self.bearings:
            problem = "a pin under bearings cannot be modelled, since it would let their seat tip over"
            raise KeyConflict("top", problem, "Remove the key, or make the pier monolithic.")
        if self.lumped and self.columns.count > 1:
            problem = "Takeda hinges cannot be used in a bent: its axial loads swing, and their strength cannot follow"
            raise KeyConflict("model", problem, "Remove the key, so that its columns have fibre sections.")
        if self.water_depth_m > self.height_m:
            raise KeyConflict(
                "water_depth_m", "water above the columns' tops cannot be modelled", "Check it and height_m."
            )
        return self

    def joint_at(self, end: str) -> Joint | None:
        """The joint that the columns are built into at their "base" or their "top"."""
        return self.top_joint if end == "top" else self.base_joint

    @property
    def concrete_only(self) -> str:
        return super().concrete_only or next((f"{end}_joint" for end in ("base", "top") if self.joint_at(end)), "")

    @property
    def monolithic(self) -> bool:
        return self.connection == "monolithic"

    @property
    def framed(self) -> bool:
        """Whether its columns are built into the deck, or into the cap of a bent."""
        return self.top == "fixed" and (self.monolithic or self.columns.count > 1)

    @property
    def is_accessible(self) -> bool:
        return not self.water_depth_m if self.accessible is None else self.accessible

    @property
    def held_at_top(self) -> tuple[bool, bool]:
        """Whether its columns' tops are held against rotation as it sways along, and across."""
        if self.monolithic:
            return self.framed, self.framed
        # Bearings that stand apart hold a pier's top by a couple, through the deck's torsion or its spans' weight.
        places = {y for row in self.bearings for y in row.positions}
        return self.bearing_setback_m > 0, self.framed or len(places) > 1

    @property
    def hinged_ends(self) -> tuple[str, ...]:
        """The ends of its columns that are held against rotation, and so can yield."""
        return (("base",) if self.base == "fixed" else ()) + (("top",) if any(self.held_at_top) else ())


Support = Annotated[Abutment | Pier, Field(discriminator="type")]
