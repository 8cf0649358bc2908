"""The geometry of a welded steel box."""

from quakespan.bridge.shapes.steel_box import SteelBox
from quakespan.sections.geometry import FLANGED_STRIPS, SteelGeometry, box_torsion, rectangle
from quakespan.sections.patches import GradedPatch, frame
from quakespan.units import MM


def geometry(shape: SteelBox) -> SteelGeometry:
    a, b, (tx, ty) = shape.along_m, shape.across_m, shape.thicknesses
    clear_x, clear_y = a - 2 * tx, b - 2 * ty
    return SteelGeometry(
        description=f"steel box of {a:g} m along by {b:g} m across with plates of "
        f"{tx / MM:g}{f' and {ty / MM:g}' if ty != tx else ''} mm",
        outline=rectangle(a, b),
        holes=(rectangle(clear_x, clear_y),),
        plates=tuple(GradedPatch(plate, 0.7, 0.7) for plate in frame((a / 2, b / 2), (clear_x / 2, clear_y / 2))),
        torsion_constant=box_torsion((a, b), (tx, ty)),
        shear_areas=(2 * clear_x * ty, 2 * clear_y * tx),  # the two webs, between the flanges
        round=False,
        strips=FLANGED_STRIPS,
    )
