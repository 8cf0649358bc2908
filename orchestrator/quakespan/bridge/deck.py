"""The deck, and the traffic on it."""

from dataclasses import dataclass
from typing import Annotated, Any, Literal, Self

from pydantic import BeforeValidator, Field, model_validator

from quakespan.bridge.table import KeyConflict, Real, Table, listed, number
from quakespan.ec8 import materials, modelling
from quakespan.units import MPA

MAX_SPANS = 100
LIGHTEST_CONCRETE = 1.6  # t/m³
LEAST_RADIUS = 15.0  # m
WIDEST_TURN = 3.2  # rad, over the whole deck; beyond a half circle the chord is no longer its direction

# A key of this kind takes one number for the whole deck, or a list with one for each span.
Area = Annotated[tuple[Annotated[Real, Field(ge=0.01, le=200)], ...], BeforeValidator(listed)]
Inertia = Annotated[tuple[Annotated[Real, Field(ge=1e-6, le=1e4)], ...], BeforeValidator(listed)]
Mass = Annotated[tuple[Annotated[Real, Field(ge=0.1, le=300)], ...], BeforeValidator(listed)]
Distance = Annotated[tuple[Annotated[Real, Field(ge=0, le=30)], ...], BeforeValidator(listed)]
Radius = Annotated[tuple[Annotated[Real, Field(ge=-1e5, le=1e5)], ...], BeforeValidator(listed)]
Strength = Annotated[tuple[Annotated[Real, Field(ge=1, le=1e8)], ...], BeforeValidator(listed)]


@dataclass(frozen=True)
class Span:
    """One span's values of the deck's keys."""

    area_m2: float
    inertia_vertical_m4: float
    inertia_lateral_m4: float
    torsion_m4: float
    mass_t_per_m: float
    polar_radius_m: float
    centroid_above_soffit_m: float
    radius_m: float
    length_m: float

    @property
    def curvature(self) -> float:
        return 1 / self.radius_m if self.radius_m else 0.0


PER_SPAN = tuple(Span.__annotations__)[:-1]


def _per_span(description: str, **options: Any) -> Any:
    return Field(description=f"{description}; one value, or one for each span", **options)


class DeckResistance(Table):
    """The forces that the deck takes with no significant yield (5.6.3.6), with its prestress counted as resistance."""

    sagging_knm: Strength | None = _per_span("bending under gravity, in the span", default=None)
    hogging_knm: Strength | None = _per_span("bending under gravity, over the supports", default=None)
    lateral_moment_knm: Strength | None = _per_span("bending in plan", default=None)
    vertical_shear_kn: Strength | None = _per_span("vertical shear", default=None)
    lateral_shear_kn: Strength | None = _per_span("shear in plan", default=None)
    torsion_knm: Strength | None = _per_span("torsion", default=None)


class Deck(Table):
    """The deck, described by its gross section."""

    kind: Literal["prestressed-box", "reinforced-box", "concrete-open", "concrete-slab", "steel", "composite"] = Field(
        description="sets the share of the torsional stiffness that counts"
    )
    spans_m: tuple[Annotated[Real, Field(ge=2, le=500)], ...] = Field(
        min_length=1, max_length=MAX_SPANS, description="span lengths along the axis in plan, in order"
    )
    fck_mpa: Real | None = number(12, 120, "characteristic strength, which gives the modulus", default=None)
    modulus_gpa: Real | None = number(
        5, 250, "modulus of elasticity; needed for a steel or composite deck, or without fck_mpa", default=None
    )
    area_m2: Area = _per_span("area of the section")
    inertia_vertical_m4: Inertia = _per_span("second moment of area for bending under gravity")
    inertia_lateral_m4: Inertia = _per_span("second moment of area for bending in plan")
    torsion_m4: Inertia = _per_span("torsion constant, uncracked")
    torsion_factor: Real | None = number(1e-4, 1, "share of torsion_m4 that counts; by kind if absent", default=None)
    mass_t_per_m: Mass = _per_span("self-weight and every permanent load")
    polar_radius_m: Distance = _per_span("radius of gyration of that mass about the deck's axis")
    centroid_above_soffit_m: Distance = _per_span("height of the centroid above the soffit")
    radius_m: Radius = _per_span("radius in plan: positive turns left, towards +y; 0 is straight", default=(0.0,))
    slope_percent: Real = number(-15, 15, "rise along the deck", default=0.0)
    width_m: Real | None = number(1, 100, "overall width; √12 × polar_radius_m if absent", default=None)
    continuity: Literal["continuous", "simply-supported"] = Field(
        default="continuous", description="simply supported spans have a joint over every pier"
    )
    resistance: DeckResistance | None = Field(default=None, description="its strengths; it is not checked if absent")

    @model_validator(mode="after")
    def _has_a_modulus(self) -> Self:
        if self.modulus_gpa is None and self.kind in ("steel", "composite"):
            raise KeyConflict(
                "modulus_gpa",
                f"a {self.kind} deck needs its modulus",
                "Give the one to which the section's properties are transformed, such as 210.",
            )
        if self.modulus_gpa is None and self.fck_mpa is None:
            raise KeyConflict("fck_mpa", "the deck has no stiffness", "Give fck_mpa or modulus_gpa.")
        return self

    @model_validator(mode="after")
    def _lists_match_the_spans(self) -> Self:
        lists = {key: getattr(self, key) for key in PER_SPAN}
        lists |= {f"resistance.{key}": values for key, values in self.resistance or () if values is not None}
        for key, values in lists.items():
            if (given := len(values)) not in (1, len(self.spans_m)):
                problem = f"it has {given} values for {len(self.spans_m)} spans"
                raise KeyConflict(key, problem, "Give one value for the whole deck, or one for each span.")
        if any(0 < abs(radius) < LEAST_RADIUS for radius in self.radius_m):
            raise KeyConflict(
                "radius_m", f"a radius below {LEAST_RADIUS:g} m is too tight", "Give it in m; 0 is straight."
            )
        if abs(sum(span.length_m * span.curvature for span in self.spans)) > WIDEST_TURN:
            raise KeyConflict(
                "radius_m", "a deck that turns through more than a half circle cannot be modelled", "Check it."
            )
        return self

    @property
    def doubts(self) -> list[str]:
        """Warnings about values that are possible, but are more often a typing mistake."""
        warnings, concrete = [], self.kind not in ("steel", "composite")
        if concrete and any(span.mass_t_per_m < LIGHTEST_CONCRETE * span.area_m2 for span in self.spans):
            warnings.append("The deck's mass_t_per_m is less than its area_m2 of concrete would weigh. Check both.")
        if any(span.inertia_lateral_m4 < span.inertia_vertical_m4 for span in self.spans):
            warnings.append("The deck is stiffer vertically than in plan. Check that its two inertias are not swapped.")
        return warnings

    def span(self, index: int) -> Span:
        values = {key: getattr(self, key) for key in PER_SPAN}
        return Span(**{key: given[index % len(given)] for key, given in values.items()}, length_m=self.spans_m[index])

    @property
    def spans(self) -> list[Span]:
        return [self.span(index) for index in range(len(self.spans_m))]

    def beside(self, support: int) -> list[Span]:
        """The one or two spans that meet at the support with this index."""
        return [self.span(index) for index in (support - 1, support) if 0 <= index < len(self.spans_m)]

    @property
    def width(self) -> float:
        return self.width_m or max(12**0.5 * max(self.polar_radius_m), 1.0)

    @property
    def modulus(self) -> float:
        if self.modulus_gpa is not None:
            return self.modulus_gpa * 1000 * MPA
        assert self.fck_mpa is not None
        return materials.concrete_modulus(self.fck_mpa * MPA + materials.CONCRETE_MARGIN)

    @property
    def shear_modulus(self) -> float:
        poisson = 0.3 if self.kind in ("steel", "composite") else 0.2
        return self.modulus / (2 * (1 + poisson))

    @property
    def torsion_share(self) -> float:
        return self.torsion_factor or modelling.TORSION_FACTORS[self.kind]


class Traffic(Table):
    """Traffic, of which the share ψ2 counts as mass and weight."""

    kind: Literal["footbridge", "road", "busy-road", "railway"] = Field(
        description="sets ψ2, which is 0, 0, 0.2 and 0.3 for these in turn"
    )
    load_kn_per_m: Real = number(0, 2000, "characteristic uniform load over the whole width")
