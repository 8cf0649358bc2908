"""The layouts of bars that are worth trying in a section, from the lightest to the heaviest."""

from bisect import bisect_left
from collections.abc import Iterable
from typing import Any, NamedTuple

from quakespan.bridge.design import DesignSettings
from quakespan.bridge.shapes.concrete import ConcreteShape
from quakespan.designs.layouts import FAMILIES
from quakespan.designs.layouts.bar_spacing import SLIVER, BarSpacingLimits, hoops_for
from quakespan.designs.layouts.editing import as_shape, edited
from quakespan.designs.layouts.family import BarArrangement
from quakespan.units import MM

NEAR_EQUAL = 1.03  # a layout gives way to a better one with up to this much more steel
THIN_BAR_MM = 20  # below it, s_L ≤ δ·d_bL puts the hoops less than 100 mm apart
LARGE_BAR_MM = 32  # above it, the further rules of EN 1992-1-1 8.8 apply
ROOMY = 75 * MM  # clear, for a poker vibrator


class BarLayout(NamedTuple):
    area: float
    shape: ConcreteShape


def bar_layouts(shape: ConcreteShape, rules: DesignSettings, confinable: bool = True) -> Iterable[list[BarLayout]]:
    """A ladder for each tier, which starts above the steel that the tiers before it hold."""
    family = FAMILIES[as_shape(shape).shape]
    # A hair inside the limits, so that no rounding puts a design outside them.
    least = rules.min_steel_ratio * family.area(shape) * (1 + SLIVER)
    most = rules.max_steel_ratio * family.area(shape) * (1 - SLIVER)
    held = 0.0
    # Bars that are further apart than b_min/3 come last, since they serve only a core that needs no confinement.
    for close in (True, False) if confinable else (False,):
        every = family.layouts(shape, BarSpacingLimits(rules, shape.cover_mm * MM, close))
        layouts = [layout for layout in every if least <= layout.area <= most]
        for tier in sorted({layout.tier for layout in layouts}):
            if rungs := _thinned(shape, rules, [one for one in layouts if one.tier == tier and one.area > held]):
                held = rungs[-1].area * (1 + SLIVER)
                yield rungs


def _awkwardness(layout: BarArrangement) -> tuple[float, ...]:
    size = layout.bars.diameter_mm
    crowded = layout.pitch - layout.bars.width < ROOMY
    return layout.mixed, size < THIN_BAR_MM, crowded, size > LARGE_BAR_MM, layout.bars.per_bundle, -size, layout.area


def _thinned(shape: ConcreteShape, rules: DesignSettings, layouts: list[BarArrangement]) -> list[BarLayout]:
    rungs: list[BarLayout] = []
    for layout in sorted(layouts, key=_awkwardness):
        place = bisect_left(rungs, layout.area * (1 - SLIVER), key=lambda rung: rung.area)
        if place < len(rungs) and rungs[place].area <= NEAR_EQUAL * layout.area:
            continue
        if built := _built(shape, rules, layout):
            rungs.insert(place, BarLayout(layout.area, built))
    return rungs


def _built(shape: ConcreteShape, rules: DesignSettings, layout: BarArrangement) -> ConcreteShape | None:
    """The section with these bars, and its own hoops as far as they suit them."""
    hoops: dict[str, Any] = {}
    if shape.hoops.diameter_mm < (thinnest := hoops_for(layout.bars.size, rules)[0]):
        hoops = {"diameter_mm": thinnest, "spacing_mm": max(shape.hoops.spacing_mm, 2 * thinnest)}
    family = FAMILIES[as_shape(shape).shape]
    fewest = {face.key: 1 + face.offset for face in family.faces(shape)}
    # With the fewest legs any bars are valid, and then they say how many legs they can take.
    if not (bare := edited(shape, {"hoops": hoops | fewest}, layout.keys)):
        return None
    legs = {face.key: min(getattr(shape.hoops, face.key), face.gaps + face.offset) for face in family.faces(bare)}
    return edited(bare, {"hoops": legs}) if legs else bare
