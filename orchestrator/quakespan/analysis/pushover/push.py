"""One push of the nonlinear model, and its equivalent oscillator."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from quakespan.analysis.history.collapse import Collapse, first_collapse, stopping_bounds
from quakespan.analysis.pushover.curves import (
    INTENSITIES,
    CapacityCurve,
    PushoverCase,
    at_state,
    events_of,
    first_reaching,
    up_to,
)
from quakespan.analysis.pushover.pushover_model import CENTRE, MAXIMUM, PushoverModel
from quakespan.analysis.response import Response
from quakespan.ec8 import n2
from quakespan.engine.job import Job
from quakespan.ensemble.workers import run_job
from quakespan.errors import AnalysisError
from quakespan.model.layout import BridgeLayout
from quakespan.units import Array

STEPS = {"standard": 30, "reference": 120}  # to the elastic displacement
FARTHEST = 5.0  # times the elastic displacement; and at least
LAST_DRIFT = 0.1  # of the tallest pier
STILL = 0.05  # of a shape's greatest displacement: a point that moves less cannot stand for it
BY_WORK = "the displacement that does the loads' work"
ENDINGS = {
    "equilibrium": "no equilibrium was found beyond it",
    "strength": "the bridge had lost most of its lateral strength",
    "bound": "a member was far past its capacity",
    "distance": "the push had reached its limit",
}


@dataclass(frozen=True, eq=False)
class PushoverRun:
    """Under M·`shape` times a rising factor, as far as the first collapse."""

    setting: PushoverModel
    shape: Array
    factor: Array
    motions: Array  # state × node × six freedoms
    response: Response
    collapse: Collapse | None
    ending: str

    @cached_property
    def _sums(self) -> tuple[float, float]:
        """m* = Σm·φ without its sign, and Σm·φ²."""
        loads = self.setting.elastic.masses * self.shape
        return abs(float(loads[:, self.setting.axis].sum())), float((loads * self.shape).sum())

    @property
    def shear(self) -> Array:
        return self.factor * self._sums[0]

    @property
    def acceleration(self) -> Array:
        """F*/m*, which does not depend on how the shape is scaled."""
        return self.factor * self._sums[1] / self._sums[0]

    def moved(self, reference: str) -> tuple[Array, float]:
        """A reference's displacement in the sense of the shape, and its Γ."""
        elastic, axis, scale = self.setting.elastic, self.setting.axis, self._sums[0] / self._sums[1]
        if reference == BY_WORK:
            return (self.motions * elastic.masses * self.shape).sum(axis=(1, 2)) / self._sums[0], 1.0
        motions, shape = self.motions[:, elastic.deck, axis], self.shape[elastic.deck, axis]
        if reference == MAXIMUM:
            return np.abs(motions).max(axis=1), scale * float(np.abs(shape).max())
        weights = elastic.masses[elastic.deck, axis]
        if reference != CENTRE:
            centre = BridgeLayout(elastic.bridge).line(elastic.bridge.support(reference)).centre[:2]
            distances = np.linalg.norm(elastic.points[elastic.deck, :2] - centre, axis=1)
            weights = np.isclose(distances, distances.min()).astype(float)
        own = float(np.average(shape, weights=weights))
        return np.average(motions, axis=1, weights=weights) * np.sign(own), scale * abs(own)

    def idealised(self, displacement: Array, state: float) -> n2.Idealised:
        """Up to a state, with the oscillator's displacement."""
        kept = int(np.ceil(state))
        curve = (np.append(series[:kept], at_state(series, state)) for series in (displacement, self.acceleration))
        return (n2.hardening if self.setting.idealisation == "hardening" else n2.elasto_plastic)(*curve)

    def target_state(self, displacement: Array, intensity: float = 1.0) -> float | None:
        """The first at which the curve, idealised up to there, gives that very displacement as its target."""
        setting, excess = self.setting, [-np.inf]
        for state in range(1, len(displacement)):
            ideal = self.idealised(displacement, state)
            elastic = intensity * setting.acceleration(ideal.period)
            target = n2.target_displacement(ideal.period, elastic, ideal.yield_acceleration, setting.tc)
            excess.append(displacement[state] - target)
            if excess[-1] >= 0:
                return state - excess[-1] / (excess[-1] - (excess[-2] if state > 1 else -target))
        return None

    def usable(self, reference: str) -> str:
        """The reference, unless it hardly moves or turns back before the target."""
        moved, gamma = self.moved(reference)
        largest = self._sums[0] / self._sums[1] * float(np.abs(self.shape[:, :2]).max())
        if gamma < STILL * largest:
            return BY_WORK
        rising = int(np.argmin(np.append(np.diff(moved) > 0, False))) + 1
        return reference if rising == len(moved) or self.target_state(moved[:rising] / gamma) else BY_WORK

    def case(self, name: str, pattern: str, reference: str, given_target: float | None = None) -> PushoverCase:
        """With the target of N2, unless one is given for the reference."""
        used = reference if given_target is not None else self.usable(reference)
        moved, gamma = self.moved(used)
        spectral, last = moved / gamma, float(len(moved) - 1)
        if given_target is None:
            states = {intensity: self.target_state(spectral, intensity) for intensity in INTENSITIES}
        else:
            states = {intensity: first_reaching(moved, intensity * given_target) for intensity in INTENSITIES}
        state = states[1.0]
        curve = CapacityCurve(
            name=pattern,
            reference=used,
            displacement=moved,
            shear=self.shear,
            spectral_displacement=spectral,
            spectral_acceleration=self.acceleration,
            target=given_target if state is None else float(at_state(moved, state)),
            events=events_of(self.response, moved, self.shear),
            idealised=self.idealised(spectral, state) if state and given_target is None else None,
            targets={level: float(at_state(spectral, own)) for level, own in states.items() if own is not None},
            gamma=gamma,
            mass=self._sums[0] ** 2 / self._sums[1],
            note=f"The reference point hardly moves or turns back, so {BY_WORK} takes its place." * (used != reference),
        )
        fallen = self.collapse if state is None or state > last - 1 else None
        if state is not None and not fallen:
            return PushoverCase(name, up_to(self.response, state), (curve,))
        why = f"{fallen.member} collapsed by {fallen.cause}" if fallen else ENDINGS[self.ending]
        goal = "its target" if curve.target is None else f"its target of {curve.target:.3g} m"
        return PushoverCase(
            name, self.response, (curve,), f"{name} ended at {moved[-1]:.3g} m, short of {goal}: {why}.", fallen
        )


def push(setting: PushoverModel, shape: Array) -> PushoverRun:
    structure, model, loads = setting.structure, setting.model, setting.elastic.masses * shape
    # The elastic model's shape and Rayleigh's period give the order of the target, and so the step.
    (trend,) = setting.elastic.under(loads[None]).motions
    inertia, tallest = setting.elastic.masses * trend, max((c.height for c in structure.columns.values()), default=0.0)
    period = 2 * np.pi * np.sqrt((inertia * trend).sum() / (loads * trend).sum())
    spread = abs(inertia[:, setting.axis].sum()) / (inertia * trend).sum() * np.abs(trend[:, :2]).max()
    elastic = float(spread * setting.displacement(period))
    spec = {
        "model": model.spec(),
        "nodes": list(model.masses),
        "bounds": stopping_bounds(structure),
        "step": elastic / STEPS[setting.choices.fidelity],
        "distance": max(FARTHEST * elastic, LAST_DRIFT * tallest),
    }
    outcome = run_job(Job("pushover", spec, {"loads": loads, "trend": trend}))
    if outcome.status != "completed":
        raise AnalysisError(f"The pushover of {structure.bridge.name} {outcome.status}: {outcome.message}")
    factor, values, motions = (outcome.arrays[key] for key in ("factor", "values", "motions"))
    response = Response(structure, np.arange(float(len(factor))), outcome.info["channels"], values)
    collapse = first_collapse(response)
    count = collapse.state + 1 if collapse else len(factor)
    return PushoverRun(
        setting, shape, factor[:count], motions[:count], response.until(count - 1), collapse, outcome.info["ending"]
    )
