"""The capacity design effects, as steps of the calculation (EN 1998-2 5.3 and Annex G)."""

from collections.abc import Iterator

import numpy as np

from quakespan.analysis.linear.analysis import LinearAnalysis
from quakespan.analysis.response import Response
from quakespan.evaluate.check import Quantity, Step, Term
from quakespan.model.column import Column

OVERSTRENGTH = Quantity(
    "5.3", "overstrength moment", "kNm", "M_o = γ_o·M_Rd, with γ_o raised by 1 + 2·(η_k − 0.1)² above η_k = 0.1"
)
CAPACITY_SHEAR = Quantity(
    "Annex G",
    "capacity design shear",
    "kN",
    "V_C,o = V_G + V_E·(M_o − M_G)/M_E, and up to ΣM_o/H as the top takes more moment",
    unconfirmed="the whole rule",
)
OVERALL = Quantity("Annex G", "factor on the deck's effects", "-", "ΣV_C/ΣV_E", unconfirmed="the whole rule")


def capacity_steps(analysis: LinearAnalysis) -> Iterator[Step]:
    """In the combinations that a horizontal component leads."""
    for case in analysis.combinations:
        if case.capacity is None or case.mix.leading == 2:
            continue
        for name, mechanisms in case.capacity.mechanisms.items():
            column = analysis.structure.columns[name]
            for own in (own for own in mechanisms if own.factors):
                # The lesser plane of an oblong column is shown only if it reaches its overstrength.
                if own.sway.shear < max(other.sway.shear for other in mechanisms) and own.shear > peak_base_shear(
                    case.ceiling, column, own.sway.axis
                ):
                    continue
                where = ", ".join([case.mix.name, *[("along", "across")[own.sway.axis]] * (len(mechanisms) > 1)])
                for end, factor in own.factors.items():
                    terms = (
                        Term("γ_o", factor),
                        Term("M_Rd", own.resistances[end], "kNm"),
                        Term("η_k", analysis.effects.eta_k(column, end)),
                    )
                    yield Step(OVERSTRENGTH, column.support, column.place(f"{end}, {where}"), own.moment(end), terms)
                numbers = [Term("V_G", own.sway.gravity_shear, "kN"), Term("V_E", own.sway.shear, "kN")]
                for end in own.factors:
                    numbers += [
                        Term(f"M_G {end}", own.sway.gravity_moments[end], "kNm"),
                        Term(f"M_E {end}", own.sway.moments[end], "kNm"),
                    ]
                yield Step(CAPACITY_SHEAR, column.support, column.place(where), own.shear, tuple(numbers))
        if np.isfinite(case.capacity.overall):
            yield Step(OVERALL, "", case.mix.name, case.capacity.overall)


def peak_base_shear(response: Response, column: Column, axis: int) -> float:
    return float(np.abs(response.shears(column.name, "base")[axis]).max())
