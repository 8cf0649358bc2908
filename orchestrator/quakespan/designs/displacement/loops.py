"""Carries the loops of direct displacement-based design to convergence, for one level in one direction."""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace

import numpy as np

from quakespan.analysis.linear.stiffness import gross_stiffness
from quakespan.designs.displacement.analyses import Analysed, modal_analyses, standard_analysis
from quakespan.designs.displacement.substitute import EffectiveShape, Task, effective_shape
from quakespan.designs.displacement.target import Assumed, Target, targets
from quakespan.designs.outcome import Iterate, NoDesign
from quakespan.units import Array

FIRST_STIFFNESS = 0.1  # of EI_g, in a pier that is expected to yield
FIRST_ANCHORED = 0.3  # of the base shear, on abutments that hold the deck
MOST_ANCHORED = 0.98
RIGID_SPREAD = 0.05  # of the mean: a deck whose displacements differ by less moves as one
SETTLED = 0.003  # on the secant stiffnesses
AGREED = 0.01  # on h_eq, the strengths and the share of the piers
MOST_SHAPES, MOST_LOOPS = 60, 30


@dataclass(frozen=True, eq=False)
class Solved:
    limit: Target  # where the critical member reaches its limit
    target: Target  # what the piers are designed for
    shape: EffectiveShape
    rigid: bool  # whether the pattern is
    analysed: Analysed

    @property
    def task(self) -> Task:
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
class Loops:
    """Solves one task, and then the same again for other bars from where it stopped."""

    by_modes: bool
    history: list[Iterate] = field(default_factory=list)  # each effective mode shape's figures
    start: tuple[Array, Assumed] | None = None

    def solve(self, task: Task) -> Solved:
        (rigidities, assumed), relaxed = self.start or _first_estimate(task), _Relaxation()
        for _ in range(MOST_LOOPS):
            for solved in _shapes(task, rigidities, assumed, self.by_modes):
                self.history += _figures(self.history[-1].round + 1 if self.history else 1, solved)
            target, rigidities = solved.target, solved.shape.rigidities
            if target.needs_strength or target.ductilities.max() > 1:
                found = modal_analyses(target, solved.shape) if self.by_modes else standard_analysis(target, rigidities)
                solved = replace(solved, analysed=found)
            change = _revised(solved, self.by_modes).logarithms - assumed.logarithms
            if np.abs(change).max() < AGREED:
                self.start = rigidities, assumed
                return solved
            assumed = Assumed.from_logarithms(assumed.logarithms + relaxed(change))
        raise NoDesign(_unsettled(task, "the structural analyses and the target profile"))


def _first_estimate(task: Task) -> tuple[Array, Assumed]:
    """A preliminary analysis gives h_eq."""
    members = task.members
    rigidities = FIRST_STIFFNESS * np.array([gross_stiffness(member.section, member.axis) for member in members])
    (first,) = task.with_rigidities(rigidities).under(task.elastic.uniform(task.direction)[None]).values
    cantilevers = np.array([member.cantilever(first) for member in members])
    strengths = np.array([member.least_moment for member in members]) / cantilevers
    return rigidities, Assumed(cantilevers, strengths, FIRST_ANCHORED * bool(task.anchors))


def _shapes(task: Task, rigidities: Array, assumed: Assumed, by_modes: bool) -> Iterator[Solved]:
    """Steps 2 to 6, until the secant stiffnesses are those that the shape was found with."""
    relaxed = _Relaxation()
    for _ in range(MOST_SHAPES):
        shape = effective_shape(task, rigidities)
        pattern, peaks, rigid = _pattern(shape, by_modes)
        limit, target = targets(task, pattern, peaks, assumed)
        yield Solved(limit, target, shape, rigid, Analysed(target.scale * shape.peaks))
        # EI goes as k_pier in (7.13). What that leaves out, such as a foundation, is in the stiffness found.
        found = [member.shear(shape.peaks) / member.moved(shape.peaks) for member in task.members]
        change = np.clip(np.log(target.shears / target.moved / found), -1, 1)
        if np.abs(change).max() < SETTLED:
            return
        rigidities = rigidities * np.exp(relaxed(change))
    raise NoDesign(_unsettled(task, "the effective mode shape and the piers' stiffness"))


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


def _revised(solved: Solved, by_modes: bool) -> Assumed:
    """The piers' shares stay those of (7.21). Nearly any agree with their own analysis, so fed back they drift."""
    task, target, peaks = solved.task, solved.target, solved.analysed.peaks
    forces = solved.shape.peaks if by_modes else peaks
    totals = forces[[task.elastic.at(s.name, f"total_{'xy'[task.direction]}") for s in task.bridge.supports]]
    return Assumed(
        cantilevers=np.array([member.cantilever(peaks) for member in task.members]),
        strengths=target.shears / np.minimum(target.ductilities, 1.0),
        anchored=min(float(forces[task.anchors].sum() / totals.sum()), MOST_ANCHORED),
    )


def _unsettled(task: Task, what: str) -> str:
    return f"Along {'xy'[task.direction]}, {what} did not come to agree, so there is no design."


def _figures(number: int, solved: Solved) -> Iterator[Iterate]:
    target, task = solved.target, solved.task
    where = "xy"[task.direction] + f", {task.level.name}" * (len(task.bridge.design.levels) > 1)
    where += f", {task.structure.bound} bound" * (task.structure.bound != "nominal")
    yield Iterate(number, where, "system displacement", target.system.displacement, "m")
    yield Iterate(number, where, "system damping", 100 * target.damping, "%")
    yield Iterate(number, where, "effective period", target.period, "s")
    yield Iterate(number, where, "base shear", target.base_shear, "kN")
    for member, moved, shear in zip(task.members, target.moved.tolist(), target.shears.tolist(), strict=True):
        yield Iterate(number, f"{member.pier.name}, {where}", "target displacement", moved, "m")
        yield Iterate(number, f"{member.pier.name}, {where}", "secant stiffness", shear / moved, "kN/m")
