"""Piers under an isolated deck, which are to stay all but elastic (EN 1998-2 7.6.3)."""

from collections.abc import Iterator

import numpy as np

from quakespan.analysis.response import Response
from quakespan.evaluate.catalogue.piers import ISOLATED_PIER_DUCTILITY, ISOLATED_PIER_FLEXURE, isolated_axes
from quakespan.evaluate.check import Measure
from quakespan.evaluate.devices.gauge import Terms, peak_measure, ratio_measure
from quakespan.model.column import Column
from quakespan.model.model import channel
from quakespan.sections.interaction import interaction
from quakespan.units import Array


def isolated_pier_measures(response: Response) -> Iterator[Measure]:
    structure = response.structure
    for column in structure.columns.values():
        isolated = isolated_axes(structure, column)
        for end, hinge in column.hinges.items() if any(isolated) else ():
            x, y, axial = response.bending(column.name, end)
            state = hinge.state(x * isolated[0], y * isolated[1], axial)
            terms: Terms = [("θ_p,E", state.plastic_rotation, "rad"), ("θ_y", state.yield_rotation, "rad")]
            where, limit = (column.support, column.place(end)), structure.bridge.national.isolated_pier_ductility
            yield peak_measure(ISOLATED_PIER_DUCTILITY, where, response.time, state.ductility, limit, terms)
            yield _flexure(response, column, end, np.maximum(state.ductility, 1.0))


def _flexure(response: Response, column: Column, end: str, ductility: Array) -> Measure:
    """A pier that yields would have taken μ_d times its moment had it stayed elastic, and q divides that."""
    structure, moments, terms = response.structure, [], []
    for axis, (name, isolated) in enumerate(zip("xy", isolated_axes(structure, column), strict=True)):
        quantity, q = f"{end}_moment_{name}", structure.basis.behaviour_factors[axis]
        gravity, imposed = (
            response.total(column.name, quantity)[0],
            structure.basis.imposed_effects[channel(column.name, quantity)],
        )
        seismic = ductility * response.seismic(column.name, quantity) * isolated
        moments.append(np.abs(gravity + seismic / q) + imposed)
        if isolated:
            terms += [(f"M_E along {name}", np.abs(seismic), "kNm"), (f"q along {name}", np.array(q), "")]
        if imposed:
            terms.append((f"M_imp along {name}", np.array(imposed), "kNm"))
    axial = response.total(column.name, f"{end}_axial")
    ratios = interaction(column.section_at(end), structure.bridge.national).utilisation(moments[0], moments[1], axial)
    where = (column.support, column.place(end))
    return ratio_measure(
        ISOLATED_PIER_FLEXURE, where, response.time, np.hypot(*moments), ratios, [("N_Ed", axial, "kN"), *terms]
    )
