"""The geometry of two confined ends joined by a web, with the length along y."""

from dataclasses import replace

import numpy as np

from quakespan.bridge.shapes.two_ends import TwoEnds
from quakespan.sections.cage import Cage
from quakespan.sections.geometry import (
    FLANGED_STRIPS,
    ConcreteGeometry,
    Web,
    bar_area,
    bars_text,
    hoops_text,
    rectangle,
)
from quakespan.sections.layout import Footprint, HoopLayout, Untied
from quakespan.sections.patches import BarLine, Box, GradedPatch, both_ends
from quakespan.units import MM, Array


def two_ends(shape: TwoEnds, name: str, outline: Array, torsion_constant: float) -> ConcreteGeometry:
    bars, ties, web_bars, (width, end) = shape.bars, shape.hoops, shape.web_bars, shape.end
    counts, legs = (bars.count_crosswise, bars.count_lengthwise), (ties.legs_crosswise, ties.legs_lengthwise)
    cage = Cage(shape, shape.end, counts, legs, bars)
    (cx, cy), centre = cage.core, (shape.length_m - end) / 2
    half_web, web_reach = shape.web_thickness / 2, shape.length_m / 2 - end
    # The centre line of the horizontal bars, and the web's own bars.
    wx = half_web - MM * (shape.cover_mm + shape.web_hoops.diameter_mm / 2)
    bx, by = half_web - shape.web_inset, shape.web_pitch * (web_bars.count - 1) / 2

    # The compression zone is often within an end, however short that is.
    fine = min(2.2 * end / shape.length_m, 1.0)
    around = (
        GradedPatch(Box(-width / 2, width / 2, cy, end / 2), 1.4, 1.0),
        GradedPatch(Box(-width / 2, width / 2, -end / 2, -cy), 2.5, 1.0),
        *(GradedPatch(Box(x0, x1, -cy, cy), 1.0, 1.5 * fine) for x0, x1 in ((cx, width / 2), (-width / 2, -cx))),
    )
    web_lines = (BarLine((x, -by), (x, by), web_bars.count, bar_area(web_bars.size)) for x in (-bx, bx))
    ends = [np.array([0, side * centre]) for side in (-1, 1)]
    return ConcreteGeometry(
        description=f"{name}; each end {bars_text(cage.count, bars)}, {legs[1]} + {legs[0]} legs {hoops_text(ties)}; "
        f"web {bars_text(2 * web_bars.count, web_bars)}, horizontal bars {hoops_text(shape.web_hoops)}",
        outline=outline,
        core_outline=rectangle(2 * cx, 2 * (centre + cy)),
        hoops=(
            *(hoop + at for hoop in cage.hoops for at in ends),
            *(np.array([(x, -centre - cy), (x, centre + cy)]) for x in (-wx, wx)),
        ),
        core=both_ends([GradedPatch(Box(-cx, cx, -cy, cy), 1.0, fine)], centre),
        cover=(*both_ends(around, centre), GradedPatch(Box(-half_web, half_web, -web_reach, web_reach), 1.0, 1.2)),
        bars=(*both_ends((GradedPatch(line, 1.3, 1.0) for line in cage.bars), centre), *web_lines),
        torsion_constant=torsion_constant,
        confinement=cage.confinement(bars.diameter_mm * MM),
        layout=_layout(shape, cage),
        unconfined=(("web crushing", rectangle(2 * wx, 2 * (centre - cy))),),
        # Crosswise the web has no links, so the ends carry all the shear. Lengthwise d reaches the far end's middle.
        webs=(
            Web(4 * cy, cx + cage.corner_bar[0], 2 * ties.legs_crosswise, ties, 2 * end),
            Web(2 * wx, 2 * centre + cy, 2, shape.web_hoops, shape.web_thickness),
        ),
        round=False,
        strips=FLANGED_STRIPS,
    ).standing(shape.orientation)


def _layout(shape: TwoEnds, cage: Cage) -> HoopLayout:
    one, (width, end) = cage.layout(shape.bars.diameter_mm * MM, shape.hoops.hook_deg), shape.end
    flanged = width > shape.web_thickness
    advice = "The web has no cross-ties. If its bars are main bars in either direction of sway, tie them as 6.2.2 asks."
    return replace(
        one,
        core_area=2 * one.core_area,
        footprint=Footprint((2 * end if flanged else shape.length_m, width), solid=not flanged),
        untied=(Untied("web", 2 * shape.web_bars.count, advice),),
        assumption="that A_cc is the cores of the two ends, while A_c is the whole section",
    )
