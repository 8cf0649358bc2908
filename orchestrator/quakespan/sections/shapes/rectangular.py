"""The geometry of a solid rectangular section."""

from dataclasses import replace

from quakespan.bridge.shapes.rectangular import Rectangular
from quakespan.sections.cage import Cage, bar_rectangle
from quakespan.sections.geometry import (
    ConcreteGeometry,
    Web,
    bar_area,
    bars_text,
    hoops_text,
    rectangle,
    rectangle_torsion,
)
from quakespan.sections.layout import HoopLayout
from quakespan.sections.patches import BarLine, Box, frame
from quakespan.units import MM


def geometry(shape: Rectangular) -> ConcreteGeometry:
    a, b, bars, ties = shape.along_m, shape.across_m, shape.bars, shape.hoops
    cage = Cage(shape, (a, b), (bars.count_along, bars.count_across), (ties.legs_along, ties.legs_across), bars.corner)
    (cx, cy), text = cage.core, bars_text(cage.count, bars)
    if cage.corner.size != bars.size:
        text = bars_text(4, cage.corner) + (f" + {bars_text(cage.count - 4, bars)}" if cage.count > 4 else "")

    # d reaches the bars of the far face: the centroid of both layers if there are two.
    reach = list(map(min, cage.inside(shape.bar_inset), cage.corner_bar))
    second: tuple[BarLine, ...] = ()
    if inner := shape.inner_bars:
        corner, counts = cage.inside(shape.inner_inset), (inner.count_along, inner.count_across)
        second = bar_rectangle(corner, counts, bar_area(inner.size))
        text += f" + {bars_text(2 * sum(counts) - 4, inner)}"
        for axis in (0, 1):
            first = (cage.counts[1 - axis] - 2) * bars.size**2 + 2 * cage.corner.size**2
            behind = counts[1 - axis] * inner.size**2
            reach[axis] = (first * reach[axis] + behind * corner[axis]) / (first + behind)
    return ConcreteGeometry(
        description=f"rectangle of {a:g} m along by {b:g} m across, {text}, "
        f"{ties.legs_along} + {ties.legs_across} legs {hoops_text(ties)}",
        outline=rectangle(a, b),
        core_outline=rectangle(2 * cx, 2 * cy),
        hoops=cage.hoops,
        core=(Box(-cx, cx, -cy, cy),),
        cover=frame((a / 2, b / 2), (cx, cy)),
        bars=cage.bars + second,
        torsion_constant=rectangle_torsion(a, b),
        confinement=cage.confinement(shape.bar_diameter, sum(line.count * line.area for line in second)),
        layout=_layout(shape, cage),
        webs=(
            Web(2 * cy, cx + reach[0], ties.legs_along, ties, b),
            Web(2 * cx, cy + reach[1], ties.legs_across, ties, a),
        ),
        round=False,
    )


def _layout(shape: Rectangular, cage: Cage) -> HoopLayout:
    if not (inner := shape.inner_bars):
        return cage.layout(shape.bar_diameter, shape.hoops.hook_deg)
    area, thinnest = bar_area(inner.size), min(shape.bar_diameter, inner.diameter_mm * MM)
    layout = cage.layout(thinnest, shape.hoops.hook_deg, (inner.count_across * area, inner.count_along * area))
    return replace(layout, second_layer=2 * (inner.count_along + inner.count_across) - 4)
