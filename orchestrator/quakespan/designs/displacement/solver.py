"""Carries the loops of direct displacement-based design to convergence, for one level in one direction."""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from itertools import compress, count

import numpy as np

from quakespan.designs.displacement.acceleration import AndersonMixing, Relaxation
from quakespan.designs.displacement.analyses import InertiaAnalysis, modal_analyses, standard_analysis
from quakespan.designs.displacement.substitute import DesignCase, EffectiveShape, effective_shape
from quakespan.designs.displacement.target import AssumedState, TargetProfile, target_profiles
from quakespan.designs.outcome import IterationValue, NoDesign
from quakespan.ensemble.progress import counted
from quakespan.units import Array

FIRST_STIFFNESS = 0.1  # of EI_g, in a pier that is expected to yield
STIFFEST = 1.5  # of EI_g, which leaves room for the bars
FIRST_ABUTMENT_SHARE = 0.3  # of the base shear, on abutments that hold the deck
MOST_ABUTMENT_SHARE = 1 - 1e-9
RIGID_SPREAD = 0.05  # of the mean: a deck whose displacements differ by less moves as one
STIFFNESS_TOLERANCE = 0.003  # on the secant stiffnesses
STATE_TOLERANCE = 0.01  # on those, h_eq, the strengths, the share of the piers and their gravity moments
MOST_SHAPES, MOST_LOOPS = 3, 40
MANY_PIERS = 12
STRICT_ROUNDS = 8  # after which the worst of many piers need only be within the next tolerance
MANY_PIERS_TOLERANCE = 0.03  # as near as a layout of bars comes to the steel that is needed


@dataclass(frozen=True, eq=False)
class DesignSolution:
    """The solution of one design case: its target profile, effective mode shape and structural analysis."""

    limit: TargetProfile  # where the critical member reaches its limit
    target: TargetProfile  # what the piers are designed for
    shape: EffectiveShape
    rigid: bool  # whether the displacement pattern is rigid
    analysis: InertiaAnalysis

    @property
    def case(self) -> DesignCase:
        return self.target.case


@dataclass
class DesignCaseSolver:
    """The solver of one design case. For other bars, it solves the case again from where it stopped."""

    by_modes: bool
    history: list[IterationValue] = field(default_factory=list)  # each effective mode shape's values
    start: tuple[Array, AssumedState] | None = None

    def solve(self, case: DesignCase) -> DesignSolution:
        rounds = self._rounds_together(case) if len(case.members) > MANY_PIERS else self._rounds(case)
        with counted(f"Target profiles along {case.key}, at most", range(MOST_LOOPS)) as numbers:
            for _, (solution, settled) in zip(numbers, rounds, strict=False):
                if settled:
                    _refuse_too_stiff(solution)
                    self.start = solution.shape.rigidities, solution.target.assumed
                    return solution
        raise NoDesign(
            f"Along {'xy'[case.direction]}, the target profile, the piers' stiffness and the structural analyses did "
            "not come to agree, so there is no design. Try another method."
        )

    def _rounds(self, case: DesignCase) -> Iterator[tuple[DesignSolution, bool]]:
        """Each round's solution, and whether it has settled. The stiffness is iterated within each round."""
        (rigidities, assumed), relaxed = self.start or _first_estimate(case), Relaxation()
        while True:
            solution, rigidities, unsettled = self._iterate_shape(case, rigidities, assumed, MOST_SHAPES)
            revised = _revised_state(solution := self._analysed(solution), self.by_modes)
            change = revised.vector - assumed.vector
            yield solution, max(np.abs(change).max(), unsettled) < STATE_TOLERANCE
            assumed = revised.with_vector(assumed.vector + relaxed(change))

    def _rounds_together(self, case: DesignCase) -> Iterator[tuple[DesignSolution, bool]]:
        """As `_rounds`, with the stiffness and the state corrected together.

        A long deck's modes gather wherever its piers are softest, so the peak of its profile wanders under `_rounds`.
        """
        (rigidities, assumed), mixed, piers = self.start or _first_estimate(case), AndersonMixing(), len(case.members)
        for number in count(STRICT_ROUNDS if self.start else 0):
            solution, corrected, unsettled = self._iterate_shape(case, rigidities, assumed, 1)
            revised = _revised_state(solution := self._analysed(solution), self.by_modes)
            point = np.append(np.log(rigidities), assumed.vector)
            change = np.append(np.log(corrected), revised.vector) - point
            tolerance = STATE_TOLERANCE if number < STRICT_ROUNDS else MANY_PIERS_TOLERANCE
            yield solution, max(np.abs(change).max(), unsettled) < tolerance
            point += mixed(point.copy(), change)
            rigidities = np.minimum(np.exp(point[:piers]), STIFFEST * case.gross_rigidities)
            assumed = revised.with_vector(np.append(point[piers:-1], min(point[-1], 0.0)))

    def _analysed(self, solution: DesignSolution) -> DesignSolution:
        """The solution with its structural analysis (step 7), unless the bridge stays elastic with the least steel."""
        if not (target := solution.target).needs_strength and target.ductilities.max() <= 1:
            return solution
        if self.by_modes:
            return replace(solution, analysis=modal_analyses(target, solution.shape))
        return replace(solution, analysis=standard_analysis(target, solution.shape.rigidities))

    def _iterate_shape(
        self, case: DesignCase, rigidities: Array, assumed: AssumedState, times: int
    ) -> tuple[DesignSolution, Array, float]:
        """Repeats steps 2 to 6 a few times.

        Returns the last solution, the piers' EI for the next, and how far their stiffness is yet to go. Carried to
        the end with a stale h_eq, these steps would tip a bridge of equal piers to one side or the other.
        """
        relaxed = Relaxation()
        for _ in range(times):
            shape = effective_shape(case, rigidities)
            pattern, peaks, rigid = _pattern(shape, self.by_modes)
            limit, target = target_profiles(case, pattern, peaks, assumed)
            solution = DesignSolution(limit, target, shape, rigid, InertiaAnalysis(target.scale * shape.peaks))
            self.history += _iteration_values(self.history[-1].round + 1 if self.history else 1, solution)
            # EI goes as k_pier in (7.13). What that leaves out, such as a foundation, is in the stiffness found.
            stiffnesses = [member.shear(shape.peaks) / member.displacement(shape.peaks) for member in case.members]
            change = np.clip(np.log(target.shears / target.displacements / stiffnesses), -1, 1)
            change = np.minimum(change, np.log(STIFFEST * case.gross_rigidities / rigidities))
            if (unsettled := float(np.abs(change).max())) < STIFFNESS_TOLERANCE:
                break
            rigidities = rigidities * np.exp(relaxed(change))
        return solution, rigidities, unsettled


def _first_estimate(case: DesignCase) -> tuple[Array, AssumedState]:
    """The piers' EI and the state to start from. A preliminary analysis gives h_eq."""
    rigidities = FIRST_STIFFNESS * case.gross_rigidities
    (first,) = case.with_rigidities(rigidities).under(case.linear_model.uniform(case.direction)[None]).values
    heights, abutment_share = case.equivalent_heights(first), FIRST_ABUTMENT_SHARE if case.abutment_channels else 0.0
    flexibilities, gravity = _flexibility_and_gravity(case, rigidities, first)
    return rigidities, AssumedState(heights, case.least_moments / heights, abutment_share, flexibilities, gravity)


def _flexibility_and_gravity(case: DesignCase, rigidities: Array, values: Array) -> tuple[Array, Array]:
    flexibilities = [member.flexibility(values, ei) for member, ei in zip(case.members, rigidities, strict=True)]
    return np.array(flexibilities), case.gravity_moments(rigidities, values) / case.least_moments


def _pattern(shape: EffectiveShape, by_modes: bool) -> tuple[Array, Array, bool]:
    """The displacement pattern by node, its effects by channel, and whether it is rigid (step 1).

    A rigid pattern gives the whole deck its mean displacement, and each support's effects follow.
    """
    case, linear_model, pattern = shape.case, shape.case.linear_model, shape.pattern
    chosen = "flexible" if by_modes or case.abutment_channels else case.bridge.design.displacement_pattern
    deck, points = linear_model.deck, linear_model.points
    mean = float(np.average(pattern[deck], weights=linear_model.masses[deck, case.direction]))
    if chosen == "flexible" or (chosen == "auto" and np.ptp(pattern[deck]) > RIGID_SPREAD * mean):
        return pattern, shape.peaks, False
    nearest = np.linalg.norm(points[:, None, :2] - points[deck, :2], axis=2).argmin(axis=1)
    gains, peaks = mean / pattern[deck], shape.peaks.copy()
    for support in case.bridge.supports:
        channels = [i for name, i in linear_model.channels.items() if name.startswith(f"{support.name}/")]
        peaks[channels] *= gains[deck.index(linear_model.node_above(support))]
    return pattern * gains[nearest], peaks, True


def _revised_state(solution: DesignSolution, by_modes: bool) -> AssumedState:
    """The state that the structural analysis gives for the next round.

    The piers' shares stay those of (7.21). Nearly any agree with their own analysis, so fed back they drift.
    """
    case, target, peaks = solution.case, solution.target, solution.analysis.peaks
    forces = solution.shape.peaks if by_modes else peaks
    totals = forces[[case.force_channel(support.name) for support in case.bridge.supports]]
    heights = case.equivalent_heights(peaks)
    least = case.least_moments / heights
    strengths = np.maximum(target.shears, np.minimum(target.shears / target.ductilities, least))
    abutment_share = min(float(forces[case.abutment_channels].sum() / totals.sum()), MOST_ABUTMENT_SHARE)
    flexibilities, gravity = _flexibility_and_gravity(case, solution.shape.rigidities, solution.shape.peaks)
    return AssumedState(heights, strengths, abutment_share, flexibilities, gravity)


def _refuse_too_stiff(solution: DesignSolution) -> None:
    case = solution.case
    too_stiff = solution.shape.rigidities / case.gross_rigidities > 0.99 * STIFFEST
    if names := [member.pier.name for member in compress(case.members, too_stiff)]:
        raise NoDesign(
            f"Displacement-based design does not apply along {'xy'[case.direction]}, since {', '.join(names)} would "
            "have to be stiffer than uncracked to keep to the target: the foundations or the deck take the movement. "
            "Stiffen those, allow more displacement, or use --method fbd."
        )


def _iteration_values(number: int, solution: DesignSolution) -> Iterator[IterationValue]:
    target, case = solution.target, solution.case
    key = case.key if len(case.bridge.design.levels) > 1 else case.key._replace(level="")
    yield IterationValue(number, "", "system displacement", target.system.displacement, "m", key)
    yield IterationValue(number, "", "system damping", 100 * target.damping, "%", key)
    yield IterationValue(number, "", "effective period", target.period, "s", key)
    yield IterationValue(number, "", "base shear", target.base_shear, "kN", key)
    for i, member in enumerate(case.members):
        displacement, shear = float(target.displacements[i]), float(target.shears[i])
        yield IterationValue(number, member.pier.name, "target displacement", displacement, "m", key)
        yield IterationValue(number, member.pier.name, "secant stiffness", shear / displacement, "kN/m", key)
