"""The elements of dampers."""

from quakespan.bridge.devices.dampers import HystereticDamper, ViscousDamper
from quakespan.model.devices.nodes import DeviceForces, DeviceNodes, elastic


def hysteretic(damper: HystereticDamper, mount: DeviceNodes) -> DeviceForces:
    loop = damper.loop
    if all(damper.acts):
        return mount.bilinear(loop, elastic(mount.frame, 0.0))
    law = (loop.elastic_stiffness * loop.yield_displacement, loop.elastic_stiffness, damper.hardening_ratio)
    return mount.strut(mount.frame.define("uniaxialMaterial", "Steel01", *law), damper.acts)


def viscous(damper: ViscousDamper, mount: DeviceNodes) -> DeviceForces:
    law = (damper.stiffness_kn_per_m, damper.coefficient, damper.exponent)
    return mount.strut(mount.frame.define("uniaxialMaterial", "ViscousDamper", *law), damper.acts)
