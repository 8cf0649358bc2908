"""What a family of shapes tells the searches for bars and hoops."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import Any, Generic, NamedTuple

from quakespan.bridge.shapes.concrete import Bars
from quakespan.designs.layouts.bar_spacing import BarSpacingLimits
from quakespan.designs.layouts.editing import Concrete


class BarArrangement(NamedTuple):
    """One way to place the longitudinal bars."""

    area: float  # m²
    tier: int  # 0 for one layer of single bars; a higher one is used only for more steel than the lower ones hold
    bars: Bars  # the main ones
    pitch: float  # their least distance from centre to centre, in m
    keys: dict[str, Any]  # the changes to the section's tables
    mixed: bool = False  # whether it has two sizes of bar where one would be natural


class BarRow(NamedTuple):
    """A row of bars, of which legs hold the two at its ends and some of the rest."""

    key: str  # of `hoops`, which counts the legs
    gaps: int  # between its bars
    pitch: float  # m
    offset: int = 1  # the key's value, less the number of gaps between legs


@dataclass(frozen=True)
class ShapeFamily(Generic[Concrete]):
    """The functions that say how one kind of concrete shape can be reinforced.

    `area`, `thickness` and `arrangements` must not depend on the bars that the section happens to have.
    """

    area: Callable[[Concrete], float]  # gross, in m²
    thickness: Callable[[Concrete], float]  # the least dimension, which limits the hoops' spacing
    arrangements: Callable[[Concrete, BarSpacingLimits], Iterable[BarArrangement]]
    bar_rows: Callable[[Concrete], tuple[BarRow, ...]] = lambda shape: ()


def keys_of(bars: Bars, **more: float | None) -> dict[str, Any]:
    """The keys of a bridge file's table for these bars."""
    return {"diameter_mm": bars.diameter_mm, "per_bundle": bars.per_bundle, **more}
