"""How a pier is modelled: with fibres or with lumped hinges, and with or without the slip of its bars."""

from typing import Annotated, Literal, Self

from pydantic import BeforeValidator, Field, model_validator

from quakespan.bridge.table import Flag, KeyConflict, Real, Table, both_ways, number

Moment = Annotated[Real, Field(ge=0.1, le=2e7)]
Stiffness = Annotated[Real, Field(ge=10, le=1e11)]


class Takeda(Table):
    """A lumped hinge whose stiffness degrades. What is not given comes from the section, under its gravity load."""

    yield_moment_knm: Annotated[tuple[Moment, Moment], BeforeValidator(both_ways)] | None = Field(
        default=None, description="M_y of each hinge: one value, or two for sway along and across"
    )
    stiffness_knm2: Annotated[tuple[Stiffness, Stiffness], BeforeValidator(both_ways)] | None = Field(
        default=None, description="EI of the column up to yield: one value, or two for sway along and across"
    )
    # Beyond these limits a large loop would unload more softly than its secant, and so create energy.
    post_yield_ratio: Real | None = number(
        0.001, 0.15, "r: slope of force against displacement after yield, as a share of that before", default=None
    )
    unloading_exponent: Real = number(0, 0.5, "α: it unloads at μ^−α of its first stiffness", default=0.5)


class PierModel(Table):
    """The keys of a pier that choose its model."""

    model: Literal["fibre", "takeda"] = Field(default="fibre", description="fibre sections, or lumped Takeda hinges")
    takeda: Takeda | None = Field(default=None, description="the lumped hinges' values; from the section if absent")
    strain_penetration: Flag = Field(
        default=False, description="whether its fixed ends turn elastically as the bars slip in their anchorage"
    )

    @model_validator(mode="after")
    def _values_have_their_model(self) -> Self:
        if self.takeda is not None and self.model != "takeda":
            raise KeyConflict(
                "takeda", "fibre sections would ignore these values", 'Add model = "takeda", or remove them.'
            )
        return self

    @property
    def lumped(self) -> Takeda | None:
        """The values of its Takeda hinges, if it has them."""
        return (self.takeda or Takeda()) if self.model == "takeda" else None

    @property
    def concrete_only(self) -> str:
        """The name of a key that the pier uses and that has no meaning for steel, or "" if there is none."""
        return "model" if self.lumped else "strain_penetration" if self.strain_penetration else ""


NOT_FOR_STEEL = "this key describes reinforced concrete, and the pier's section is steel"
