"""The shorter time step that is needed by devices that yield, slip or strike."""

import math
from collections import defaultdict
from typing import Any

from quakespan.analysis.structure import Structure
from quakespan.model.bearings import is_held_down, placed_bearings, placed_devices
from quakespan.model.fidelity import Fidelity
from quakespan.model.gaps import gaps

STEPS_PER_PERIOD: dict[Fidelity, float] = {"standard": 15, "fine": 30, "reference": 60}
SHORTEST_STEP: dict[Fidelity, float] = {"standard": 0.001, "fine": 0.0007, "reference": 0.0004}  # s
LONGEST_STEP = 0.01  # s: a loop that turns in plan has an error in proportion to the step, however soft the device
NEWMARK, BATHE = ("Newmark", 0.5, 0.25), ("TRBDF2",)
BATHE_SHARE = 0.6  # of the step, for about the same accuracy
FEWEST_STEPS = 3  # in the period of a blow, for Newmark's method
TOLERANCE_SHARE: dict[Fidelity, float] = {"standard": 0.1, "fine": 0.3, "reference": 1.0}


def switching_period(structure: Structure) -> float:
    """The shortest period of the deck over one support, with its devices stuck and its gap shut; infinite if none."""
    bridge = structure.bridge
    stiffness: dict[str, float] = defaultdict(float)
    for placed in placed_devices(bridge):
        if state := structure.devices.get(placed.name):
            stiffness[placed.support.name] += placed.device.stiffest(state.load)
    for gap in gaps(bridge):
        if gap.contact:
            # Two decks that strike each other have half the mass each, and a quarter of it as a pair.
            stiffness[gap.support.name] += gap.contact.stiffness * len(bridge.sides(gap.support)) ** 2
    ratios = (bridge.tributary_mass(bridge.support(name)) / k for name, k in stiffness.items())
    return 2 * math.pi * math.sqrt(min(ratios, default=math.inf))


def switching_step(structure: Structure, fidelity: Fidelity) -> float:
    return _newmark_step(structure, fidelity) * (BATHE_SHARE if integrator(structure) == BATHE else 1.0)


def _newmark_step(structure: Structure, fidelity: Fidelity) -> float:
    return max(switching_period(structure) / STEPS_PER_PERIOD[fidelity], SHORTEST_STEP[fidelity])


def integrator(structure: Structure) -> tuple[str | float, ...]:
    """The time integrator: Newmark's method, or Bathe's if a blow may be too short for the step.

    Newmark's method gains energy from blows that are shorter than its step, until the bridge seems to collapse. Bathe's
    damps what the step cannot follow. It is the less accurate of the two where the step can.
    """
    bridge, periods = structure.bridge, [switching_period(structure)]
    for bearing in placed_bearings(bridge):
        if is_held_down(bridge, bearing):
            return BATHE
        if bearing.device.lifts:
            mass = bridge.tributary_mass(bearing.support)
            periods.append(2 * math.pi * math.sqrt(mass / bearing.device.vertical_stiffness))
    step = min(_newmark_step(structure, "standard"), LONGEST_STEP)
    return BATHE if min(periods) < FEWEST_STEPS * step else NEWMARK


def refined(settings: dict[str, Any], structure: Structure, fidelity: Fidelity) -> dict[str, Any]:
    """A response history's settings, refined for nonlinear devices. They are unchanged if all devices are linear."""
    if math.isinf(step := switching_step(structure, fidelity)):
        return settings
    return settings | {
        "step": min(settings["step"], float(f"{step:.3g}"), LONGEST_STEP),
        "tolerance": float(f"{settings['tolerance'] * TOLERANCE_SHARE[fidelity]:.3g}"),
        # At every fidelity, since a viscous damper gives Newton's method no tangent.
        "algorithm": "KrylovNewton",
        # A slider sticks and slips in weak motion too, and where it comes to rest decides its later peaks.
        "stretch": 1,
    }
