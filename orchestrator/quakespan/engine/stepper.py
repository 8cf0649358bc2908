"""Advances a response history, retrying a failed step with smaller steps and other algorithms."""

from collections.abc import Mapping, Sequence
from typing import Any

from quakespan.engine.damping import Damping
from quakespan.engine.domain import use_solver
from quakespan.engine.opensees import ops

# An algorithm, its most iterations, and into how many parts it cuts what is left of the step.
FALLBACKS: tuple[tuple[tuple[Any, ...], int, int], ...] = (
    (("Newton",), 20, 2),
    (("KrylovNewton",), 40, 4),
    (("NewtonLineSearch",), 40, 16),
    (("ModifiedNewton", "-initial"), 500, 16),
    (("KrylovNewton",), 100, 128),
)


class Stepper:
    """Takes the steps of a response history.

    Its settings are an `algorithm`, an `integrator`, a `tolerance` on the unbalanced forces and moments, and the share
    of the damping that is on the `current_tangent`.
    """

    def __init__(self, settings: Mapping[str, Any], damping: Damping):
        self.retries, self._damping = 0, damping
        self._settings: tuple[Any, ...] = ()
        self.configure(settings)

    def configure(self, settings: Mapping[str, Any]) -> None:
        wanted = (settings["algorithm"], settings["tolerance"], settings["integrator"], settings["current_tangent"])
        if wanted != self._settings:
            algorithm, self._tolerance, self._integrator, current_tangent = self._settings = wanted
            self._usual = ("ProfileSPD", (algorithm,), 8, current_tangent)
            self._use(*self._usual)

    def _use(self, system: str, algorithm: Sequence[Any], iterations: int, current_tangent: float = 0.0) -> None:
        self._damping.use_current_tangent(current_tangent)
        use_solver(system, ("NormUnbalance", self._tolerance, iterations), algorithm)
        ops.integrator(*self._integrator)
        ops.analysis("Transient")

    def advance(self, step: float, end: float) -> bool:
        """Take one step, which ends at the time `end`. False if every way failed."""
        if ops.analyze(1, step) == 0:
            return True
        for algorithm, iterations, parts in FALLBACKS:
            self.retries += 1
            # A softening bridge can have a tangent that the symmetric solver refuses.
            self._use("BandGeneral", algorithm, iterations)
            if ops.analyze(parts, (end - ops.getTime()) / parts) == 0:
                self._use(*self._usual)
                return True
        return False
