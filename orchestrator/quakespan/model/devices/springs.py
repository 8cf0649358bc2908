"""Devices as linear springs: those that are linear, and the stand-ins for the others in a linear analysis."""

from collections.abc import Sequence

from quakespan.model.devices.nodes import UP, DeviceForces, DeviceNodes, basic_force, elastic
from quakespan.model.frame import axes_at


def springs(mount: DeviceNodes, stiffness: Sequence[float], dashpots: Sequence[float], bends: bool) -> DeviceForces:
    """`bends` adds the moment of the load on the displaced bearing, and needs the two nodes a little apart."""
    frame, (kx, ky, kz) = mount.frame, stiffness
    ux, uy, uz, *_ = frame.relative(mount.above, mount.below, mount.heading)
    axial = uz * -kz
    if bends:
        # Its load acts halfway between the displaced plates, and so bends the pier below. The element applies that
        # moment only in directions that have a spring, so those get one of no stiffness.
        laws = ((kx, dashpots[0]), (ky, dashpots[1]), (0.0,), (0.0,))
        tags = [mount.vertical_law(kz), *(elastic(frame, *law) for law in laws)]
        link = ("-mat", *tags, "-dir", 1, 2, 3, 5, 6, "-orient", *UP, *axes_at(mount.heading)[0])
        element = frame.define("element", "twoNodeLink", mount.below, mount.above, *link, "-pDelta", 0.5, 0.5, 0.5, 0.5)
        if mount.held_down:
            axial = basic_force(element) * -1
    else:
        if mount.held_down:
            axial, kz = mount.spring(mount.vertical_law(kz), 2) * -1, 0.0
        if kx or ky or kz:
            frame.springs(mount.below, mount.above, mount.heading, (kx, ky, kz), (*dashpots, 0.0))
    return DeviceForces(ux * kx, uy * ky, axial)
