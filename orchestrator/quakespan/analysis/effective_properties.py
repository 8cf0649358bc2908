"""Effective stiffness and damping of the devices, by the fundamental mode method (EN 1998-2 7.5.4).

Each round loads the linear model uniformly with the spectral acceleration at its own period and damping, and takes
each device's secant at the movement that results.
"""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from quakespan.bridge.bridge import Bridge
from quakespan.bridge.devices.base import Cycle
from quakespan.ec8 import isolation
from quakespan.ec8.elastomer import ISOLATING_SHARE
from quakespan.errors import InputError
from quakespan.model.bearings import PlacedDevice, placed_bearings, placed_devices, placed_links
from quakespan.model.builder import deck_end
from quakespan.model.layout import BridgeLayout
from quakespan.model.model import channel
from quakespan.model.options import DeviceState
from quakespan.units import Array, G

Values = Mapping[str, float]  # by channel
Pushes = tuple[Values, Values]  # under 1 m/s² along the model's x, and along its y
Isolation = tuple[tuple[bool, bool], ...]  # for each length of deck between joints, along x and y
States = dict[str, DeviceState]  # by device
Cycles = dict[str, tuple[Cycle, Cycle]]  # by device, along and across the deck

FIRST_CYCLE = Cycle(0.1, math.pi, 0.0)
LEAST_AMPLITUDE = 1e-6  # m
FARTHEST = 1.5  # of the spectral displacement at T₁: the end of a span that swings about its other end
SETTLED = 0.002  # the change in a round, of the period and of the displacement


@dataclass(frozen=True)
class EffectiveOscillator:
    """The bridge as one oscillator along x or y, under the elastic spectrum."""

    period: float
    damping: float
    displacement: float
    acceleration: float

    def is_near(self, other: "EffectiveOscillator") -> bool:
        pairs = ((self.period, other.period), (self.displacement, other.displacement))
        return all(math.isclose(*pair, rel_tol=SETTLED) for pair in pairs)


def bearing_loads(bridge: Bridge, gravity: Values | None) -> dict[str, float]:
    """Without an analysis, each support's bearings share the weight of its half spans."""
    loads = {}
    for support in bridge.supports:
        for bearing in (bearings := placed_bearings(bridge, support)):
            share = G * bridge.tributary_mass(support) / len(bearings)
            loads[bearing.name] = load = round(gravity[channel(bearing.name, "axial")] if gravity else share, 2)
            if bearing.device.lifts and load <= 0:
                problem = f"gravity alone lifts the deck off {bearing.label}, a friction bearing, by {-load:,.0f} kN"
                remedy = "Space the bearings wider or balance the spans; such a bearing carries no tension."
                raise InputError(problem, remedy, file=bridge.source, place=f"supports[{support.name}].bearings")
    return loads


def first_cycles(bridge: Bridge, loads: Values) -> Cycles:
    cycles = {}
    for placed in placed_devices(bridge):
        amplitude = placed.device.amplitude(FIRST_CYCLE.amplitude, bridge.tributary_mass(placed.support))
        cycle = Cycle(amplitude, FIRST_CYCLE.omega, loads.get(placed.name, 0.0))
        cycles[placed.name] = (cycle, cycle)
    return cycles


def secants(bridge: Bridge, cycles: Cycles, *, slow: bool = False) -> States:
    """Of the nonlinear devices. `slow` leaves out the links that do nothing under gravity."""
    idle = {link.name for link in placed_links(bridge) if slow and not link.device.permanent}
    states = {}
    for placed in placed_devices(bridge):
        if not placed.device.linear and placed.name not in idle:
            own = cycles[placed.name]
            laws = [placed.device.equivalent(axis, own[axis]) for axis in (0, 1)]
            x, y = (float(f"{law.stiffness:.6g}") for law in laws)
            states[placed.name] = DeviceState(own[0].load, (x, y), (laws[0].loss, laws[1].loss))
    return states


def _pushed(placed: PlacedDevice[Any], pushes: Pushes, quantity: str) -> Array:
    """Push × the device's own axis."""
    return np.array([[push[channel(placed.name, f"{quantity}_{own}")] for own in "xy"] for push in pushes])


def _ordinate(bridge: Bridge, period: float) -> float:
    """S_e on the worst of the ground types."""
    return float(bridge.spectrum.elastic(period))


def oscillators(
    bridge: Bridge, cycles: Cycles, pushes: Pushes, periods: tuple[float, float], mass: float
) -> tuple[EffectiveOscillator, EffectiveOscillator]:
    """ξ_eff = ΣE_D/(2π·K_eff·d²), to which the deck and the piers add their ratio on their share of the strain."""
    stored, lost = np.zeros(2), np.zeros(2)
    for placed in placed_devices(bridge):
        laws = np.array([placed.device.equivalent(axis, cycles[placed.name][axis]) for axis in (0, 1)])
        squares = _pushed(placed, pushes, "disp") ** 2
        stored, lost = stored + squares @ laws[:, 0], lost + squares @ laws[:, 1]
    found = []
    for period, in_devices, loss in zip(periods, stored, lost, strict=True):
        compliance = (period / (2 * math.pi)) ** 2
        total = max(mass * compliance, in_devices)
        damping = float(loss / (2 * total) + bridge.analysis.damping.ratio * (1 - in_devices / total))
        eta = isolation.damping_correction(damping, bridge.national.least_eta_eff)
        acceleration = _ordinate(bridge, period) * eta
        found.append(EffectiveOscillator(period, damping, acceleration * compliance, acceleration))
    return found[0], found[1]


def next_cycles(
    bridge: Bridge,
    cycles: Cycles,
    pushes: Pushes,
    found: tuple[EffectiveOscillator, EffectiveOscillator],
    fundamental: float,
) -> Cycles:
    levels = np.array([[own.acceleration] for own in found])
    # A uniform load would push a slider with no restoring force ever further, where another part sets the period.
    eta = max(own.acceleration / _ordinate(bridge, own.period) for own in found)
    reach = FARTHEST * eta * _ordinate(bridge, fundamental) * (fundamental / (2 * math.pi)) ** 2
    updated = {}
    for placed in placed_devices(bridge):
        moved, force = (levels * np.abs(_pushed(placed, pushes, quantity)) for quantity in ("disp", "force"))
        own = []
        for axis, last in enumerate(cycles[placed.name]):
            amplitude = placed.device.amplitude(min(math.hypot(*moved[:, axis]), reach), math.hypot(*force[:, axis]))
            omega = 2 * math.pi / found[int(moved[:, axis].argmax())].period
            own.append(Cycle(max(amplitude, LEAST_AMPLITUDE), omega, last.load))
        updated[placed.name] = (own[0], own[1])
    return updated


def length_frequencies(bridge: Bridge, pushes: Pushes) -> tuple[tuple[float, float], ...]:
    """Each length of a jointed deck has its own, by Rayleigh's quotient on its movement above its supports."""
    found = []
    for first, last in bridge.deck_lengths if len(bridge.deck_lengths) > 1 else ():
        supports = bridge.supports[first : last + 1]
        ends = [deck_end(own.name, bridge.sides(own)[-1 if i == 0 else 0]) for i, own in enumerate(supports)]
        moved = np.array(
            [[math.hypot(*(push[channel(end, f"deck_disp_{q}")] for q in "xy")) for end in ends] for push in pushes]
        )
        x, y = np.sqrt(moved.sum(axis=1) / np.square(moved).sum(axis=1)).round(4).tolist()
        found.append((x, y))
    return tuple(found)


def isolated_lengths(bridge: Bridge, pushes: Pushes, masses: Sequence[float]) -> Isolation:
    """Whether isolators and dampers take most of each length of deck's inertia. A guide is neither.

    What links with slack take is left out, since they act only at the ends of a swing.
    """
    layout, carried, inertia = BridgeLayout(bridge), np.zeros((len(masses), 2)), np.outer(masses, (1.0, 1.0))
    slack = {link.name for link in placed_links(bridge) if link.device.slack}
    for placed in placed_devices(bridge):
        forces = _pushed(placed, pushes, "force") * np.logical_not(placed.device.holds)
        angles = layout.line(placed.support).heading - np.array([0, math.pi / 2])
        length = bridge.deck_length_at(placed.support, placed.side)
        share = forces[:, 0] * np.cos(angles) - forces[:, 1] * np.sin(angles)
        carried[length] += share * placed.device.isolates
        inertia[length] -= share * (placed.name in slack)
    return tuple((x, y) for x, y in (carried > ISOLATING_SHARE * np.maximum(inertia, 0)).tolist())
