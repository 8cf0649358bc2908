"""The elements of dampers."""

from quakespan.bridge.devices.dampers import HystereticDamper, ViscousDamper
from quakespan.model.devices.nodes import DeviceForces, DeviceNodes, add_elements, elastic


@add_elements.register
def hysteretic(damper: HystereticDamper, nodes: DeviceNodes) -> DeviceForces:
    loop = damper.loop
    if all(damper.acts):
        return nodes.bilinear(loop, elastic(nodes.assembly, 0.0))
    law = (loop.elastic_stiffness * loop.yield_displacement, loop.elastic_stiffness, damper.hardening_ratio)
    return nodes.strut(nodes.assembly.define("uniaxialMaterial", "Steel01", *law), damper.acts)


@add_elements.register
def viscous(damper: ViscousDamper, nodes: DeviceNodes) -> DeviceForces:
    law = (damper.stiffness_kn_per_m, damper.coefficient, damper.exponent)
    return nodes.strut(nodes.assembly.define("uniaxialMaterial", "ViscousDamper", *law), damper.acts)
