"""The structural analyses under the inertia of the target profile, or of each of its modes (step 7)."""

import math
from dataclasses import dataclass

import numpy as np

from quakespan.designs.displacement import rules
from quakespan.designs.displacement.substitute import DesignCase, EffectiveShape
from quakespan.designs.displacement.target import TargetProfile
from quakespan.ec8.modal import ENOUGH
from quakespan.units import Array

TOLERANCE = 0.002  # on the displacements, as a share of the system's
MOST_STEPS = 25
SOFTEST, STIFFEST = 0.1, 10.0  # times the substitute structure's stiffness
NEAR_A_NODE = 0.1  # of a mode's greatest displacement: a pier that moves less keeps its stiffness
LEAST_MASS = 0.02  # of the whole: a mode with Σm·U near zero has no system of its own


@dataclass(frozen=True)
class ModalSystem:
    number: int
    system: rules.EquivalentSystem
    damping: float
    period: float
    base_shear: float


@dataclass(frozen=True, eq=False)
class InertiaAnalysis:
    peaks: Array  # by channel
    systems: tuple[ModalSystem, ...] = ()


def _critical(task: DesignCase, target: TargetProfile, values: Array) -> float:
    """The critical member's displacement."""
    if member := next((own for own in task.members if own.pier.name == target.critical), None):
        return member.moved(values)
    return task.device_limits(values)[target.critical.rpartition("/")[0]][0]


def standard_analysis(target: TargetProfile, rigidities: Array) -> InertiaAnalysis:
    """Under (7.23), with the piers' stiffness scaled as one until the critical member has its target.

    Where they have too little hold on that member, the system's displacement is matched instead.
    """
    task = target.task
    forces = task.elastic.masses[:, task.direction] * target.pattern
    loads = np.outer(target.base_shear * forces / forces.sum(), np.eye(6)[task.direction])[None]

    def misses(factor: float) -> tuple[Array, Array]:
        found = task.with_rigidities(factor * rigidities).under(loads)
        reached = (_critical(task, target, found.values[0]), found.work[0] / target.base_shear)
        return np.log(
            np.divide(reached, (target.limits[target.critical][0], target.system.displacement))
        ), found.values[0]

    for which in (0, 1):
        at, (miss, values) = 0.0, misses(1.0)
        slope = -1.0
        for _ in range(MOST_STEPS):
            if abs(miss[which]) < TOLERANCE:
                return InertiaAnalysis(np.abs(values))
            step = float(np.clip(-miss[which] / slope, -1, 1))
            if not math.log(SOFTEST) <= at + step <= math.log(STIFFEST):
                break
            at, last, (miss, values) = at + step, miss, misses(math.exp(at + step))
            slope = min((miss[which] - last[which]) / step, -0.02)
    return InertiaAnalysis(np.abs(misses(1.0)[1]))


def modal_analyses(target: TargetProfile, shape: EffectiveShape) -> InertiaAnalysis:
    """One for each mode that has a system of its own. The others keep their share of the target profile."""
    effects, moved = target.scale * shape.values, 0.0
    systems: list[ModalSystem] = []
    for mode in np.argsort(-shape.shares).tolist():
        if moved >= ENOUGH or shape.shares[mode] < LEAST_MASS:
            break
        effects[mode], system = _mode(target, shape, mode)
        systems.append(system)
        moved += shape.shares[mode]
    return InertiaAnalysis(shape.combined(effects), tuple(systems))


def _mode(target: TargetProfile, shape: EffectiveShape, mode: int) -> tuple[Array, ModalSystem]:
    """With every freedom's inertia counted, (7.9) gives U_sys = S_d and M_sys = Γ², which no small Σm·U upsets."""
    task, values, motions = target.task, target.scale * shape.values[mode], target.scale * shape.motions[mode]
    inertia = task.elastic.masses * motions
    place = float(inertia[:, task.direction] @ task.elastic.points[:, 0] / inertia[:, task.direction].sum())
    system = rules.EquivalentSystem(
        target.scale * shape.spectral[mode], shape.modes.factors[mode, task.direction] ** 2, place
    )
    rigidities, period = shape.rigidities, math.nan
    for _ in range(MOST_STEPS):  # its damping follows the shears and h_eq of its own analysis
        damping, last = _damping(target, values, system), period
        if math.isinf(period := task.period(system.displacement, damping)):  # the spectrum asks nothing more of it
            period = float(shape.modes.periods[mode])
        if math.isclose(period, last, rel_tol=2 * TOLERANCE):
            break
        loads = inertia * (2 * math.pi / period) ** 2
        values, rigidities = _matched(target, loads, motions, rigidities, shape.rigidities)
    shear = rules.base_shear(system.mass, period, system.displacement)
    return values, ModalSystem(int(shape.modes.numbers[mode]), system, damping, period, shear)


def _damping(target: TargetProfile, values: Array, system: rules.EquivalentSystem) -> float:
    task = target.task
    moved = np.array([member.moved(values) for member in task.members])
    yields = target.yields_with(np.array([member.cantilever(values) for member in task.members]))
    shears = np.array([member.shear(values) * len(member.columns) for member in task.members])
    anchored = float(np.abs(values[task.anchors]).sum()) * system.displacement
    return task.damping(values, shears * moved, moved / yields, anchored)


def _matched(
    target: TargetProfile, loads: Array, motions: Array, rigidities: Array, substitute: Array
) -> tuple[Array, Array]:
    """Newton's method on the piers' stiffness, until the deck above them has the mode's displacements."""
    task, direction = target.task, target.task.direction
    greatest = float(np.abs(motions[task.elastic.deck, direction]).max())
    free = [i for i, member in enumerate(task.members) if abs(motions[member.node, direction]) > NEAR_A_NODE * greatest]
    nodes, units = [task.members[i].node for i in free], np.zeros((len(free), *loads.shape))
    units[range(len(free)), nodes, direction] = 1.0
    totals = [task.elastic.at(task.members[i].pier.name, f"total_{'xy'[direction]}") for i in free]
    mismatch = math.inf
    for _ in range(MOST_STEPS):
        found = task.with_rigidities(rigidities).under(np.array([loads, *units]))
        reached, wanted = found.motions[0, nodes, direction], motions[nodes, direction]
        mismatch, last = float(np.abs(reached - wanted).max(initial=0.0)) / target.system.displacement, mismatch
        if mismatch < TOLERANCE or math.isclose(mismatch, last, rel_tol=0.05):  # or the piers can do no more
            break
        added = np.linalg.lstsq(found.motions[1:, :, direction][:, nodes], reached - wanted, rcond=1e-9)[0]
        rigidities = rigidities.copy()
        rigidities[free] *= np.clip(1 + added / wanted * reached / found.values[0, totals], 0.4, 2.5)
        rigidities = np.clip(rigidities, SOFTEST * substitute, STIFFEST * substitute)

    return found.values[0], rigidities
