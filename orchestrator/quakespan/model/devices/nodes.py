"""Where a device's elements go, and the kinds of element that several devices share."""

from dataclasses import dataclass
from functools import singledispatch
from typing import Any, NamedTuple

from quakespan.bridge.devices.base import DeviceTable
from quakespan.ec8.isolation import Bilinear
from quakespan.model.assembly import ModelAssembly, axes_at
from quakespan.model.model import ZERO, Point, Signal

UP = (0.0, 0.0, 1.0)
NEVER_YIELDS = 1e12  # kN


class DeviceForces(NamedTuple):
    """A device's resistance to the deck's moving along, across and downwards."""

    force_x: Signal = ZERO
    force_y: Signal = ZERO
    axial: Signal = ZERO


def basic_force(element: int, position: int = 0) -> Signal:
    return Signal.of(("eleResponse", element, "basicForce"), position)


def elastic(assembly: ModelAssembly, *law: float) -> int:
    return assembly.define("uniaxialMaterial", "Elastic", *law)


def gap_law(assembly: ModelAssembly, stiffness: float, strength: float | None, gap: float, sense: float = 1.0) -> int:
    """A material that is free until it has moved `gap` in the given sense, and then elastic-plastic.

    What it yields is added to the gap.
    """
    limit = sense * (strength or NEVER_YIELDS)
    return assembly.define("uniaxialMaterial", "ElasticPPGap", stiffness, limit, sense * gap, 0.0, "damage")


@dataclass(frozen=True)
class DeviceNodes:
    """The two nodes that a device's elements join. They are at one point, and follow the support and the deck."""

    assembly: ModelAssembly
    below: int
    above: int
    heading: float
    load: float = 0.0  # under gravity
    held_down: bool = False  # other devices take any tension
    away: float = 0.0  # the sign of the movement along the deck that takes its end off this support

    def spring(self, law: int, axis: int) -> Signal:
        """Add a spring with the material `law` along the deck (0), across it (1) or upwards (2). Return its force."""
        along, across = axes_at(self.heading)
        flags = ("-mat", law, "-dir", axis + 1, "-orient", *along, *across)
        return basic_force(self.assembly.define("element", "zeroLength", self.below, self.above, *flags))

    def strut(self, law: int, acts: tuple[bool, bool]) -> DeviceForces:
        """Add a spring with the material `law` in the one horizontal direction in which a device acts."""
        force = self.spring(law, acts.index(True))
        return DeviceForces(force_x=force) if acts[0] else DeviceForces(force_y=force)

    def vertical_law(self, stiffness: float) -> int:
        return self.assembly.define("uniaxialMaterial", "ENT" if self.held_down else "Elastic", stiffness)

    def coupled(
        self, kind: str, law: tuple[Any, ...], vertical: int, *flags: Any, inverted: bool = False
    ) -> DeviceForces:
        """Add one of OpenSees's bearing elements, free to rotate. They take no Rayleigh damping unless asked."""
        free, sign = elastic(self.assembly, 0.0), -1.0 if inverted else 1.0
        ends = (self.above, self.below) if inverted else (self.below, self.above)
        axes: tuple[Point, Point] = (UP, axes_at(self.heading)[0])
        laws = ("-P", vertical, "-T", free, "-My", free, "-Mz", free)
        orient = ("-orient", *(sign * part for axis in axes for part in axis))
        element = self.assembly.define("element", kind, *ends, *law, *laws, *orient, *flags)
        return DeviceForces(basic_force(element, 1), basic_force(element, 2) * sign, basic_force(element, 0) * -1)

    def bilinear(self, loop: Bilinear, vertical: int) -> DeviceForces:
        """Add a bearing element with this loop, and a circular yield surface in plan."""
        law = (loop.elastic_stiffness, loop.strength, loop.post_stiffness / loop.elastic_stiffness, 0.0, 1.0)
        return self.coupled("elastomericBearingPlasticity", law, vertical)


@singledispatch
def add_elements(device: DeviceTable, nodes: DeviceNodes) -> DeviceForces:
    """Add a nonlinear device's elements, by the function registered for its class or for its nearest base class."""
    raise NotImplementedError(f"no elements are registered for {type(device).__name__}")
