"""What a family of shapes tells the searches for bars and hoops."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import Any, Generic, NamedTuple, TypeVar

from quakespan.bridge.shapes.concrete import Bars, ConcreteShape
from quakespan.designs.layouts.room import Room
from quakespan.ec8 import confinement
from quakespan.sections.geometry import bar_area

Concrete = TypeVar("Concrete", bound=ConcreteShape)


class Layout(NamedTuple):
    """One way to place the longitudinal bars."""

    area: float  # m²
    tier: int  # 0 for one layer of single bars; a higher one is used only for more steel than the lower ones hold
    bars: Bars  # the main ones
    pitch: float  # their least distance from centre to centre, in m
    keys: dict[str, Any]  # the changes to the section's tables


class Face(NamedTuple):
    """A row of bars, of which legs hold the two at its ends and some of the rest."""

    key: str  # of `hoops`, which counts the legs
    gaps: int  # between its bars
    pitch: float  # m
    offset: int = 1  # the key's value, less the number of gaps between legs


@dataclass(frozen=True)
class Family(Generic[Concrete]):
    """`area`, `thickness` and `layouts` must not depend on the bars that the section happens to have."""

    area: Callable[[Concrete], float]  # gross, in m²
    thickness: Callable[[Concrete], float]  # the least dimension, which limits the hoops' spacing
    layouts: Callable[[Concrete, Room], Iterable[Layout]]
    hoop_ratio: Callable[[Concrete], float]  # ρ_w
    faces: Callable[[Concrete], tuple[Face, ...]] = lambda shape: ()


def keys_of(bars: Bars, **more: float | None) -> dict[str, Any]:
    """A table of these bars."""
    return {"diameter_mm": bars.diameter_mm, "per_bundle": bars.per_bundle, **more}


def ring_ratio(shape: ConcreteShape, diameter: float) -> float:
    """ρ_w of the circular hoops of a circle with this outer diameter (6.5)."""
    core = diameter - 2 * shape.core_inset
    return confinement.circular_ratio(bar_area(shape.hoop_diameter), core, shape.hoop_spacing)


def leg_ratio(shape: ConcreteShape, legs: int, size: float) -> float:
    """ρ_w of the legs that cross a part of this size, cover included (6.4)."""
    core = size - 2 * shape.core_inset + shape.hoop_diameter
    return confinement.tie_ratio(legs * bar_area(shape.hoop_diameter), core, shape.hoop_spacing)
