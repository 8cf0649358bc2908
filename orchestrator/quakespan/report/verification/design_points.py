"""Each section's design points in bending, gathered for its interaction diagram."""

from collections import defaultdict
from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from quakespan.analysis.linear.analysis import LinearAnalysis
from quakespan.evaluate.linear.bending import bending_demands


class DesignPoint(NamedTuple):
    """The worst state of one place in one combination. Moments are for sway along the column's own x and y."""

    place: str
    case: str
    axial: float
    moment_x: float
    moment_y: float
    utilisation: float


def design_points(analyses: Iterable[LinearAnalysis]) -> dict[str, list[DesignPoint]]:
    """By the section's name in the file, the worst first."""
    found = defaultdict(list)
    for analysis in analyses:
        structure, national = analysis.structure, analysis.structure.bridge.national
        bound = f", {structure.bound} bound" * (structure.bound != "nominal")
        piers = {pier.name: pier for pier in structure.bridge.piers}
        for column in structure.columns.values():
            pier = piers[column.support]
            for case in analysis.combinations:
                for own in bending_demands(analysis.effects, case, column):
                    ratios = own.utilisation(column.section_at(own.half), national)
                    states = np.array([own.axial, *np.add(own.first_order, own.second_order), ratios])
                    name = (own.half == "top" and pier.top_section) or pier.section
                    place = f"{pier.name}, {column.place(own.level)}"
                    found[name].append(DesignPoint(place, case.mix.name + bound, *states[:, ratios.argmax()].tolist()))
    return {name: sorted(points, key=lambda point: -point.utilisation) for name, points in found.items()}
