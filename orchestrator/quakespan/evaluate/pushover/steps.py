"""The steps to a pushover's target, and to the advice on its method."""

import math
from collections.abc import Iterator, Sequence

from quakespan.analysis.pushover.advice import MethodAdvice
from quakespan.analysis.pushover.curves import PushoverCase
from quakespan.analysis.pushover.pushover_model import Method, PushoverModel
from quakespan.evaluate.check import Quantity, Step, Term

_TABLE = "Kappos, Table 7.1"
MASS = Quantity(
    "Isaković and Fischinger",
    "mass in the main mode",
    "%",
    "One mode governs above 80 % of the mass that does not just move with the ground",
)
MODE_SIMILARITY = Quantity(
    _TABLE,
    "likeness of the modes at the target",
    "-",
    "The least modal assurance criterion between a mode that moves 10 % of the mass and those of the yielded bridge; "
    "below 0.9, which is Quakespan's own limit, a shape has changed",
)
ROW = Quantity(
    _TABLE, "row of the table", "-", "From 1, where one mode will do, to 5, where only a response history will"
)
LINEAR = Quantity(
    "Annex H", "target displacement", "m", "d_E at the deck's centre of mass with q = 1, under E + 0.3·E across it"
)
N2 = Quantity(
    "EN 1998-1 Annex B",
    "target displacement",
    "m",
    "Γ·S_e(T*)·(T*/2π)², with T* = 2π·√(m*·d_y*/F_y*); below T_C, times (1 + (q_u − 1)·T_C/T*)/q_u if q_u > 1",
)
SPECTRAL = Quantity("4.2.1", "target displacement", "m", "From the modes' elastic spectral displacements")


def advice_steps(advice: MethodAdvice) -> Iterator[Step]:
    yield Step(MASS, "", "", 100 * advice.mass_share, (Term("modes for 80 %", advice.modes),))
    yield Step(MODE_SIMILARITY, "", "", advice.least_mac)
    note = f"In this bridge {advice.finding}. It calls for {' or '.join(advice.methods)}."
    yield Step(ROW, "", "", advice.row + 1, note=note)


def target_steps(model: PushoverModel, method: Method, cases: Sequence[PushoverCase]) -> Iterator[Step]:
    for case in cases:
        for curve in case.curves:
            place = case.name if len(case.curves) == 1 and method != "mpa" else f"{case.name}, {curve.name}"
            target = math.nan if curve.target is None else curve.target
            note = f"Reference: {curve.reference}. {curve.note}".strip()
            if (ideal := curve.idealised) is None:
                yield Step(LINEAR if method == "annex-h" else SPECTRAL, "", place, target, note=note)
                continue
            elastic = model.acceleration(ideal.period)
            terms = (
                Term("Γ", curve.gamma),
                Term("m*", curve.mass / curve.gamma, "t"),
                Term("F_y*", ideal.yield_acceleration * curve.mass / curve.gamma, "kN"),
                Term("d_y*", ideal.yield_displacement, "m"),
                Term("T*", ideal.period, "s"),
                Term("S_e", elastic, "m/s²"),
                Term("q_u", elastic / ideal.yield_acceleration),
            )
            yield Step(N2, "", place, target, terms, f"{model.idealisation.capitalize()}. {note}")
