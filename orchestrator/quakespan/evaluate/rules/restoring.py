"""The lateral restoring capability of an isolating system (EN 1998-2 7.7.1, as revised)."""

import math
from collections.abc import Callable, Iterator, Sequence
from typing import Any

import numpy as np

from quakespan.analysis.structure import Structure
from quakespan.bridge.devices.elastomeric import Laminated
from quakespan.bridge.national import National
from quakespan.ec8.isolation import accumulation_factor
from quakespan.evaluate.catalogue.devices import RESTORING_CAPABILITY
from quakespan.evaluate.check import Measure, Term
from quakespan.model.bearings import PlacedDevice, placed_devices
from quakespan.units import MM

PeakMovement = Callable[[PlacedDevice[Any], int], float]  # the design displacement of a device along one of its axes


def restoring_measures(structure: Structure, peak: PeakMovement) -> Iterator[Measure]:
    """For each length of deck, in each direction in which it is isolated by devices that leave a residual."""
    bridge = structure.bridge
    for index, (first, last) in enumerate(bridge.deck_lengths):
        own = [
            p for p in placed_devices(bridge) if p.device.isolates and bridge.deck_length_at(p.support, p.side) == index
        ]
        stretch = f"{bridge.supports[first].name} to {bridge.supports[last].name}, " * (len(bridge.deck_lengths) > 1)
        for axis in (axis for axis in (0, 1) if structure.isolation[index][axis]):
            yield from _system(structure, peak, own, axis, stretch + ("along", "across")[axis])


def _system(
    structure: Structure, peak: PeakMovement, devices: Sequence[PlacedDevice[Any]], axis: int, place: str
) -> Iterator[Measure]:
    national, states = structure.bridge.national, structure.devices
    loops = {p.name: p.device.bilinear(axis, states[p.name].load if p.name in states else 0.0) for p in devices}
    acting = [p for p in devices if loops[p.name].elastic_stiffness]
    if not (strength := sum(loop.strength for loop in loops.values())):
        return
    moved = np.array([peak(device, axis) for device in acting])
    weights = [loops[p.name].effective_stiffness(amplitude) for p, amplitude in zip(acting, moved, strict=True)]
    design, stiffness = float(np.average(moved, weights=weights)), sum(loop.post_stiffness for loop in loops.values())
    residual = strength / stiffness if stiffness else math.inf
    terms: tuple[Term, ...] = (
        Term("d_cd", design, "m"),
        Term("F_0", strength, "kN"),
        Term("K_p", stiffness, "kN/m"),
        Term("d_r", residual, "m"),
    )
    if (needed := national.restoring_delta * residual) <= design:
        terms += (Term("δ", national.restoring_delta),)
        yield Measure(
            RESTORING_CAPABILITY,
            "isolators",
            place,
            needed,
            design,
            needed / design,
            terms,
            note="The first condition is met.",
        )
        return
    yielding = sum(loop.strength * loop.yield_displacement for loop in loops.values()) / strength
    factor = accumulation_factor(yielding, design, residual)
    terms += (Term("d_y", yielding, "m"), Term("ρ_d", factor), Term("γ_du", national.gamma_du))
    found = []
    for placed, amplitude in zip(acting, moved.tolist(), strict=True):
        offset = structure.bridge.slow_movement(placed.support) * (axis == 0)
        demand, capacity = offset + national.gamma_du * amplitude * factor, _capacity(placed, national)
        numbers, name = (
            (*terms, Term("d_bi", amplitude, "m"), Term("d_0", offset, "m")),
            f"{placed.support.name}, {placed.label}",
        )
        note = f"The first condition is not met, and {name} " + (
            "governs the second." if capacity else "has no travel_mm."
        )
        ratio = demand / capacity if capacity else None
        found.append(
            Measure(
                RESTORING_CAPABILITY, "isolators", place, demand, capacity, ratio, numbers, None, note, bool(capacity)
            )
        )
    yield max(found, key=lambda measure: 1.0 if measure.utilisation is None else measure.utilisation)


def _capacity(placed: PlacedDevice[Any], national: National) -> float | None:
    """d_m."""
    if isinstance(placed.device, Laminated):
        return national.elastomer_shear_strain * placed.device.rubber_mm * MM
    return placed.device.travel_mm * MM if placed.device.travel_mm else None
