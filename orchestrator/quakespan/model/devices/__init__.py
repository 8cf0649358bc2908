"""The elements of each nonlinear device, by its `type`. A linear device needs no entry."""

from collections.abc import Callable
from typing import Any

from quakespan.model.devices import dampers, isolators, restraints
from quakespan.model.devices.nodes import DeviceForces, DeviceNodes

ELEMENTS: dict[str, Callable[[Any, DeviceNodes], DeviceForces]] = {
    "lead-rubber": isolators.damping_rubber,
    "high-damping": isolators.damping_rubber,
    "flat-slider": isolators.friction,
    "friction-pendulum": isolators.friction,
    "hysteretic-damper": dampers.hysteretic,
    "viscous-damper": dampers.viscous,
    "shock-transmitter": restraints.shock_transmitter,
    "seismic-link": restraints.slack_restraint,
    "shear-key": restraints.slack_restraint,
    "holding-down": restraints.holding_down,
}
