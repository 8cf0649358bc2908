"""The elements of lead-rubber, high-damping and friction bearings."""

from quakespan.bridge.devices.damping_rubber import DampingRubber
from quakespan.bridge.devices.friction import Friction
from quakespan.bridge.devices.mechanical import RIGID
from quakespan.model.devices.nodes import DeviceForces, DeviceNodes, elastic

# On the element's own search for its shear force. Its default of 1e-12 kN is below the rounding of a large force.
ITERATIONS = ("-iter", 100, 1e-7)


def damping_rubber(bearing: DampingRubber, mount: DeviceNodes) -> DeviceForces:
    return mount.bilinear(bearing.loop, mount.vertical_law(bearing.vertical_stiffness))


def friction(bearing: Friction, mount: DeviceNodes) -> DeviceForces:
    """The element itself lets go in tension. Its first node has the sliding surface, and takes the load's moment."""
    frame = mount.frame
    coulomb, sticking = frame.define("frictionModel", "Coulomb", bearing.friction), bearing.stiffest(mount.load)
    kind, law = (
        ("singleFPBearing", (coulomb, 1 / bearing.curvature, sticking))
        if bearing.curvature
        else ("flatSliderBearing", (coulomb, sticking))
    )
    vertical = elastic(frame, bearing.vertical_stiffness)
    forces = mount.coupled(kind, law, vertical, *ITERATIONS, inverted=bearing.surface == "above")
    if not any(bearing.holds):
        return forces
    guide = mount.strut(elastic(frame, RIGID), bearing.holds)
    return DeviceForces(*(own + guided for own, guided in zip(forces, guide, strict=True)))
