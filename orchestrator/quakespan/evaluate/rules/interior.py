"""A column between its hinges, which the standard and the model both take to stay elastic."""

from collections.abc import Iterator

import numpy as np

from quakespan.analysis.response import Response
from quakespan.evaluate.catalogue.piers import NO_YIELD_BETWEEN_HINGES
from quakespan.evaluate.check import Measure, Term
from quakespan.sections.surface import curvature_surface


def interior_measures(response: Response) -> Iterator[Measure]:
    for column in response.structure.columns.values():
        measures = []
        for number, level in enumerate(column.inner_levels, 1):
            axial, *moments = (
                response.total(column.name, f"level_{number}_{q}") for q in ("axial", "moment_x", "moment_y")
            )
            surface = curvature_surface(column.section if level < column.height / 2 - 1e-6 else column.top_section)
            # The first and last directions of the tables are the section's own axes.
            yields = [np.interp(axial, surface.axials, [c.yield_moment for c in surface.curves[i]]) for i in (0, -1)]
            ratios = np.hypot(moments[0] / yields[0], moments[1] / yields[1])
            i = int(ratios.argmax())
            values = {"M_x": moments[0], "M_y": moments[1], "M_y,x": yields[0], "M_y,y": yields[1]}
            terms = (
                Term("height", level, "m"),
                Term("N", float(axial[i]), "kN"),
                *(Term(symbol, float(series[i]), "kNm") for symbol, series in values.items()),
            )
            worst, where = float(ratios[i]), (column.support, column.label)
            measures.append(Measure(NO_YIELD_BETWEEN_HINGES, *where, worst, 1.0, worst, terms, response.time[i]))
        if measures:
            yield max(measures, key=lambda measure: measure.demand)
