"""The geometry of a circular steel tube."""

import math

from quakespan.bridge.shapes.steel_tube import SteelTube
from quakespan.ec8.steel import tube_shear_area
from quakespan.sections.geometry import SteelGeometry, circle
from quakespan.sections.patches import Annulus, GradedPatch
from quakespan.units import MM


def geometry(shape: SteelTube) -> SteelGeometry:
    radius = shape.diameter_m / 2
    hole = radius - shape.thickness_mm * MM
    shear_area = tube_shear_area(math.pi * (radius**2 - hole**2))
    return SteelGeometry(
        description=f"steel tube of {shape.diameter_m:g} m with a wall of {shape.thickness_mm:g} mm",
        outline=circle(radius),
        holes=(circle(hole),),
        plates=(GradedPatch(Annulus(hole, radius), 0.6, 0.6),),
        torsion_constant=math.pi * (radius**4 - hole**4) / 2,
        shear_areas=(shear_area, shear_area),
        round=True,
    )
