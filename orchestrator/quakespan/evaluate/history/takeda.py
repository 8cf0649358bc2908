"""Where a response asks more of Takeda hinges than their two separate springs can represent."""

from collections import defaultdict
from collections.abc import Iterator

import numpy as np

from quakespan.analysis.response import Response
from quakespan.analysis.structure import Structure
from quakespan.model.column import Column
from quakespan.sections.surface import curvature_surface
from quakespan.sections.takeda import TakedaHinge

TOLERATED_ERROR = 0.1  # the error in a hinge's strength that passes without a warning
WARNINGS = {
    "biaxial": "Takeda hinges yield separately along and across, so in oblique sway they were up to {:.0f} % stronger "
    'than their section. Rotations may be too low and shears too high: confirm them with model = "fibre".',
    "axial": "Takeda hinges keep the strength that they have under gravity, but the axial load changed that of their "
    'section by up to {:.0f} % while they yielded. Confirm the results with model = "fibre".',
}


class TakedaStrengthErrors:
    """Keeps each pier's largest error in strength over the runs of a set."""

    def __init__(self) -> None:
        self._errors: dict[str, dict[str, float]] = defaultdict(dict)

    def add(self, response: Response) -> None:
        for column in response.structure.columns.values():
            for end, hinge in column.hinges.items():
                if isinstance(hinge, TakedaHinge):
                    for cause, error in _strength_errors(response, column, end, hinge).items():
                        if error > max(TOLERATED_ERROR, self._errors[cause].get(column.support, 0.0)):
                            self._errors[cause][column.support] = error

    def warnings(self) -> Iterator[str]:
        for cause, text in WARNINGS.items():
            if piers := self._errors[cause]:
                yield f"{', '.join(sorted(piers))}: {text.format(100 * max(piers.values()))}"


def _strength_errors(response: Response, column: Column, end: str, hinge: TakedaHinge) -> dict[str, float]:
    shares = []
    for axis, spring in zip("xy", hinge.springs, strict=True):
        moment, curvature = (np.abs(response.total(column.name, f"{end}_{q}_{axis}")) for q in ("moment", "curvature"))
        beyond_yield = np.maximum(np.maximum.accumulate(curvature) / spring.yield_curvature - 1, 0.0)
        shares.append(moment / (spring.yield_moment * (1 + spring.post_yield_ratio * beyond_yield)))
    # The section's strength is taken to be the ellipse through that of the two springs.
    used, axial = np.hypot(*shares), response.total(column.name, f"{end}_axial")
    surface, change = curvature_surface(hinge.section), 0.0
    for curves in (surface.curves[0], surface.curves[-1]):
        moments = [curve.yield_moment for curve in curves]
        ratio = np.interp(axial, surface.axials, moments) / np.interp(hinge.axial, surface.axials, moments)
        yielding = used >= np.minimum(ratio, 1.0) - 1e-3
        change = max(change, float(np.abs(ratio[yielding] - 1).max(initial=0.0)))
    return {"biaxial": float(used.max()) - 1, "axial": change}


def given_strength_warnings(structure: Structure) -> Iterator[str]:
    """A warning for Takeda hinges whose strength or stiffness the file gives.

    Their demand then no longer follows from the section, which still gives the capacity.
    """
    hinges = {pier.name: pier.takeda for pier in structure.bridge.piers if pier.takeda}
    if given := [name for name, takeda in hinges.items() if takeda.yield_moment_knm or takeda.stiffness_knm2]:
        yield (
            f"{', '.join(given)}: The Takeda hinges have the strength or stiffness that they were given. The checks "
            "hold only if the section, from which every capacity comes, really has them."
        )


def model_assumptions(structure: Structure) -> Iterator[str]:
    piers = structure.bridge.piers
    if lumped := [pier.name for pier in piers if pier.lumped]:
        yield (
            f"In place of fibres, {', '.join(lumped)} have lumped Takeda hinges: one bilinear spring for each "
            "direction, with no coupling between them and no effect of a changing axial load."
        )
    if slipping := [pier.name for pier in piers if pier.strain_penetration]:
        yield f"The fixed ends of {', '.join(slipping)} turn elastically, by strain penetration over 0.022·f_y·d_bL."
