"""Devices as linear springs: those that are linear, and the stand-ins for the others in a linear analysis."""

from collections.abc import Sequence

from quakespan.model.assembly import axes_at
from quakespan.model.devices.nodes import UP, DeviceForces, DeviceNodes, basic_force, elastic


def springs(nodes: DeviceNodes, stiffness: Sequence[float], dashpots: Sequence[float], bends: bool) -> DeviceForces:
    """Add a device as linear springs and dashpots, and return its forces.

    `bends` adds the moment of the load on the displaced bearing, and needs the two nodes a little apart.
    """
    assembly, (kx, ky, kz) = nodes.assembly, stiffness
    ux, uy, uz, *_ = assembly.relative(nodes.above, nodes.below, nodes.heading)
    axial = uz * -kz
    if bends:
        # Its load acts halfway between the displaced plates, and so bends the pier below. The element applies that
        # moment only in directions that have a spring, so those get one of no stiffness.
        laws = ((kx, dashpots[0]), (ky, dashpots[1]), (0.0,), (0.0,))
        tags = [nodes.vertical_law(kz), *(elastic(assembly, *law) for law in laws)]
        link = ("-mat", *tags, "-dir", 1, 2, 3, 5, 6, "-orient", *UP, *axes_at(nodes.heading)[0])
        p_delta = ("-pDelta", 0.5, 0.5, 0.5, 0.5)
        element = assembly.define("element", "twoNodeLink", nodes.below, nodes.above, *link, *p_delta)
        if nodes.held_down:
            axial = basic_force(element) * -1
    else:
        if nodes.held_down:
            axial, kz = nodes.spring(nodes.vertical_law(kz), 2) * -1, 0.0
        if kx or ky or kz:
            assembly.springs(nodes.below, nodes.above, nodes.heading, (kx, ky, kz), (*dashpots, 0.0))
    return DeviceForces(ux * kx, uy * ky, axial)
