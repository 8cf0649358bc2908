"""Carries the loops of direct displacement-based design to convergence, for one level in one direction."""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace

import numpy as np

from quakespan.designs.displacement.analyses import InertiaAnalysis, modal_analyses, standard_analysis
from quakespan.designs.displacement.substitute import DesignCase, EffectiveShape, effective_shape
from quakespan.designs.displacement.target import AssumedState, TargetProfile, targets
from quakespan.designs.outcome import IterationValue, NoDesign
from quakespan.units import Array

FIRST_STIFFNESS = 0.1  # of EI_g, in a pier that is expected to yield
STIFFEST = 1.5  # of EI_g, which leaves room for the bars
FIRST_ANCHORED = 0.3  # of the base shear, on abutments that hold the deck
MOST_ANCHORED = 1 - 1e-9
RIGID_SPREAD = 0.05  # of the mean: a deck whose displacements differ by less moves as one
SETTLED = 0.003  # on the secant stiffnesses
AGREED = 0.01  # on those, h_eq, the strengths, the share of the piers and their gravity moments
MOST_SHAPES, MOST_LOOPS = 3, 40


@dataclass(frozen=True, eq=False)
class DesignSolution:
    limit: TargetProfile  # where the critical member reaches its limit
    target: TargetProfile  # what the piers are designed for
    shape: EffectiveShape
    rigid: bool  # whether the pattern is
    analysed: InertiaAnalysis

    @property
    def task(self) -> DesignCase:
        return self.target.task


class _Relaxation:
    """Aitken's share of each correction, which settles a loop that would swing from side to side."""

    def __init__(self) -> None:
        self._share, self._last = 1.0, np.zeros(0)

    def __call__(self, change: Array) -> Array:
        if len(self._last) and (step := change - self._last).any():
            share = float(-self._share * (self._last @ step) / (step @ step))
            self._share = min(max(share, 0.05) if share > 0 else 2 * self._share, 1.0)
        self._last = change
        return self._share * change


@dataclass
class DesignCaseSolver:
    """Solves one task, and then the same again for other bars from where it stopped."""

    by_modes: bool
    history: list[IterationValue] = field(default_factory=list)  # each effective mode shape's figures
    start: tuple[Array, AssumedState] | None = None

    def solve(self, task: DesignCase) -> DesignSolution:
        (rigidities, assumed), relaxed = self.start or _first_estimate(task), _Relaxation()
        for _ in range(MOST_LOOPS):
            solved, rigidities, unsettled = self._shapes(task, rigidities, assumed)
            if (target := solved.target).needs_strength or target.ductilities.max() > 1:
                shape = solved.shape
                found = modal_analyses(target, shape) if self.by_modes else standard_analysis(target, shape.rigidities)
                solved = replace(solved, analysed=found)
            revised = _revised(solved, self.by_modes)
            change = revised.vector - assumed.vector
            if max(np.abs(change).max(), unsettled) < AGREED:
                _refuse_too_stiff(solved)
                self.start = solved.shape.rigidities, assumed
                return solved
            assumed = revised.with_vector(assumed.vector + relaxed(change))
        raise NoDesign(
            f"Along {'xy'[task.direction]}, the target profile, the piers' stiffness and the structural analyses did "
            "not come to agree, so there is no design. Try another method."
        )

    def _shapes(
        self, task: DesignCase, rigidities: Array, assumed: AssumedState
    ) -> tuple[DesignSolution, Array, float]:
        """Steps 2 to 6 a few times: the last, the piers' EI for the next, and how far their stiffness is yet to go.

        Carried to the end with a stale h_eq, they would tip a bridge of equal piers to one side or the other.
        """
        relaxed = _Relaxation()
        for _ in range(MOST_SHAPES):
            shape = effective_shape(task, rigidities)
            pattern, peaks, rigid = _pattern(shape, self.by_modes)
            limit, target = targets(task, pattern, peaks, assumed)
            solved = DesignSolution(limit, target, shape, rigid, InertiaAnalysis(target.scale * shape.peaks))
            self.history += _figures(self.history[-1].round + 1 if self.history else 1, solved)
            # EI goes as k_pier in (7.13). What that leaves out, such as a foundation, is in the stiffness found.
            found = [member.shear(shape.peaks) / member.moved(shape.peaks) for member in task.members]
            change = np.clip(np.log(target.shears / target.moved / found), -1, 1)
            change = np.minimum(change, np.log(STIFFEST * task.gross / rigidities))
            if (unsettled := float(np.abs(change).max())) < SETTLED:
                break
            rigidities = rigidities * np.exp(relaxed(change))
        return solved, rigidities, unsettled


def _first_estimate(task: DesignCase) -> tuple[Array, AssumedState]:
    """A preliminary analysis gives h_eq."""
    rigidities = FIRST_STIFFNESS * task.gross
    (first,) = task.with_rigidities(rigidities).under(task.elastic.uniform(task.direction)[None]).values
    cantilevers = np.array([member.cantilever(first) for member in task.members])
    strengths = np.array([member.least_moment for member in task.members]) / cantilevers
    anchored = FIRST_ANCHORED * bool(task.anchors)
    return rigidities, AssumedState(cantilevers, strengths, anchored, *_surroundings(task, rigidities, first))


def _surroundings(task: DesignCase, rigidities: Array, values: Array) -> tuple[Array, Array]:
    flexibilities = [member.flexibility(values, own) for member, own in zip(task.members, rigidities, strict=True)]
    return np.array(flexibilities), task.gravity_moments(rigidities, values) / [m.least_moment for m in task.members]


def _pattern(shape: EffectiveShape, by_modes: bool) -> tuple[Array, Array, bool]:
    """Step 1. A rigid pattern gives the whole deck its mean displacement, and each support's effects follow."""
    task, elastic, pattern = shape.task, shape.task.elastic, shape.pattern
    chosen, deck = "flexible" if by_modes or task.anchors else task.bridge.design.displacement_pattern, elastic.deck
    mean = float(np.average(pattern[deck], weights=elastic.masses[deck, task.direction]))
    if chosen == "flexible" or (chosen == "auto" and np.ptp(pattern[deck]) > RIGID_SPREAD * mean):
        return pattern, shape.peaks, False
    nearest = np.linalg.norm(elastic.points[:, None, :2] - elastic.points[deck, :2], axis=2).argmin(axis=1)
    gains, peaks = mean / pattern[deck], shape.peaks.copy()
    for support in task.bridge.supports:
        own = [i for name, i in elastic.channels.items() if name.startswith(f"{support.name}/")]
        peaks[own] *= gains[deck.index(elastic.node_above(support))]
    return pattern * gains[nearest], peaks, True


def _revised(solved: DesignSolution, by_modes: bool) -> AssumedState:
    """The piers' shares stay those of (7.21). Nearly any agree with their own analysis, so fed back they drift."""
    task, target, peaks = solved.task, solved.target, solved.analysed.peaks
    forces = solved.shape.peaks if by_modes else peaks
    totals = forces[[task.elastic.at(s.name, f"total_{'xy'[task.direction]}") for s in task.bridge.supports]]
    cantilevers = np.array([member.cantilever(peaks) for member in task.members])
    least = np.array([member.least_moment for member in task.members]) / cantilevers
    strengths = np.maximum(target.shears, np.minimum(target.shears / target.ductilities, least))
    anchored = min(float(forces[task.anchors].sum() / totals.sum()), MOST_ANCHORED)
    return AssumedState(
        cantilevers, strengths, anchored, *_surroundings(task, solved.shape.rigidities, solved.shape.peaks)
    )


def _refuse_too_stiff(solved: DesignSolution) -> None:
    task = solved.task
    if names := [
        m.pier.name
        for m, own in zip(task.members, solved.shape.rigidities / task.gross, strict=True)
        if own > 0.99 * STIFFEST
    ]:
        raise NoDesign(
            f"Displacement-based design does not apply along {'xy'[task.direction]}, since {', '.join(names)} would "
            "have to be stiffer than uncracked to keep to the target: the foundations or the deck take the movement. "
            "Stiffen those, allow more displacement, or use --method fbd."
        )


def _figures(number: int, solved: DesignSolution) -> Iterator[IterationValue]:
    target, task = solved.target, solved.task
    where = "xy"[task.direction] + f", {task.level.name}" * (len(task.bridge.design.levels) > 1)
    where += f", {task.structure.bound} bound" * (task.structure.bound != "nominal")
    yield IterationValue(number, where, "system displacement", target.system.displacement, "m")
    yield IterationValue(number, where, "system damping", 100 * target.damping, "%")
    yield IterationValue(number, where, "effective period", target.period, "s")
    yield IterationValue(number, where, "base shear", target.base_shear, "kN")
    for member, moved, shear in zip(task.members, target.moved.tolist(), target.shears.tolist(), strict=True):
        yield IterationValue(number, f"{member.pier.name}, {where}", "target displacement", moved, "m")
        yield IterationValue(number, f"{member.pier.name}, {where}", "secant stiffness", shear / moved, "kN/m")
