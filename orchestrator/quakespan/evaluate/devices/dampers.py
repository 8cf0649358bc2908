"""Travel and force of dampers (EN 1998-2 7.6.2)."""

from collections.abc import Iterator

from quakespan.bridge.devices.dampers import HystereticDamper, ViscousDamper
from quakespan.evaluate.catalogue.devices import DAMPER_TRAVEL, HYSTERETIC_DAMPER_FORCE, VISCOUS_DAMPER_FORCE
from quakespan.evaluate.check import Measure
from quakespan.evaluate.devices.device_response import DeviceResponse
from quakespan.evaluate.peak_measures import Terms, requiring_capacity


def hysteretic(damper: HystereticDamper, response: DeviceResponse) -> Iterator[Measure]:
    """The damper's travel and force. Yielding limits the force, so a pass needs only the travel."""
    yield requiring_capacity(response.travel(DAMPER_TRAVEL, damper.travel_mm, damper.acts, radial=True))
    terms: Terms = [("F_E", response.horizontal_force, "kN")]
    yield response.force(HYSTERETIC_DAMPER_FORCE, response.design_force(), damper.resistance_kn, terms)


def viscous(damper: ViscousDamper, response: DeviceResponse) -> Iterator[Measure]:
    yield requiring_capacity(response.travel(DAMPER_TRAVEL, damper.travel_mm, damper.acts))
    force, factor = response.horizontal_force, response.national.gamma_is ** (damper.exponent / 2)
    terms: Terms = [("max F_E", force, "kN"), ("γ_IS^(α/2)", factor, "")]
    yield requiring_capacity(response.force(VISCOUS_DAMPER_FORCE, factor * force, damper.resistance_kn, terms))
