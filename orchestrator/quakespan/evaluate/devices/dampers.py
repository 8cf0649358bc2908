"""Travel and force of dampers (EN 1998-2 7.6.2)."""

from collections.abc import Iterator

from quakespan.bridge.devices.dampers import HystereticDamper, ViscousDamper
from quakespan.evaluate.catalogue.devices import DAMPER_TRAVEL, HYSTERETIC_DAMPER_FORCE, VISCOUS_DAMPER_FORCE
from quakespan.evaluate.check import Measure
from quakespan.evaluate.devices.device_response import DeviceResponse, Terms, relied_on


def hysteretic(damper: HystereticDamper, device_response: DeviceResponse) -> Iterator[Measure]:
    """Yielding limits its force, so a pass needs only its travel."""
    yield relied_on(device_response.travel(DAMPER_TRAVEL, damper.travel_mm, damper.acts, radial=True))
    terms: Terms = [("F_E", device_response.horizontal_force, "kN")]
    yield device_response.force(HYSTERETIC_DAMPER_FORCE, device_response.design_force(), damper.resistance_kn, terms)


def viscous(damper: ViscousDamper, device_response: DeviceResponse) -> Iterator[Measure]:
    yield relied_on(device_response.travel(DAMPER_TRAVEL, damper.travel_mm, damper.acts))
    force, factor = device_response.horizontal_force, device_response.national.gamma_is ** (damper.exponent / 2)
    terms: Terms = [("max F_E", force, "kN"), ("γ_IS^(α/2)", factor, "")]
    yield relied_on(device_response.force(VISCOUS_DAMPER_FORCE, factor * force, damper.resistance_kn, terms))
