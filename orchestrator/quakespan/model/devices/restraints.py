"""The elements of shock transmission units, seismic links, shear keys and holding-down devices."""

from quakespan.bridge.devices.restraints import HoldingDown, ShockTransmitter, SlackRestraint
from quakespan.model.devices.nodes import DeviceForces, DeviceNodes, elastic, gap_law
from quakespan.units import MM


def shock_transmitter(unit: ShockTransmitter, mount: DeviceNodes) -> DeviceForces:
    stiffness, limit = unit.stiffness_kn_per_m, unit.force_limit_kn
    if limit is None:
        return mount.strut(elastic(mount.frame, stiffness), unit.acts)
    return mount.strut(mount.frame.define("uniaxialMaterial", "ElasticPP", stiffness, limit / stiffness), unit.acts)


def slack_restraint(link: SlackRestraint, mount: DeviceNodes) -> DeviceForces:
    senses = (mount.away,) if link.one_way else (1.0, -1.0)
    laws = [gap_law(mount.frame, link.stiffness_kn_per_m, link.yield_kn, link.slack, sense) for sense in senses]
    return mount.strut(mount.frame.define("uniaxialMaterial", "Parallel", *laws), link.acts)


def holding_down(tie: HoldingDown, mount: DeviceNodes) -> DeviceForces:
    return DeviceForces(
        axial=mount.spring(gap_law(mount.frame, tie.stiffness_kn_per_m, None, tie.slack_mm * MM), 2) * -1
    )
