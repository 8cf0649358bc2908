"""Travel and force of dampers (EN 1998-2 7.6.2)."""

from collections.abc import Iterator

from quakespan.bridge.devices.dampers import HystereticDamper, ViscousDamper
from quakespan.evaluate.catalogue.devices import DAMPER_TRAVEL, HYSTERETIC_DAMPER_FORCE, VISCOUS_DAMPER_FORCE
from quakespan.evaluate.check import Measure
from quakespan.evaluate.devices.gauge import Gauge, Terms, relied_on


def hysteretic(damper: HystereticDamper, gauge: Gauge) -> Iterator[Measure]:
    """Yielding limits its force, so a pass needs only its travel."""
    yield relied_on(gauge.travel(DAMPER_TRAVEL, damper.travel_mm, damper.acts, radial=True))
    terms: Terms = [("F_E", gauge.horizontal_force, "kN")]
    yield gauge.force(HYSTERETIC_DAMPER_FORCE, gauge.design_force(), damper.resistance_kn, terms)


def viscous(damper: ViscousDamper, gauge: Gauge) -> Iterator[Measure]:
    yield relied_on(gauge.travel(DAMPER_TRAVEL, damper.travel_mm, damper.acts))
    force, factor = gauge.horizontal_force, gauge.national.gamma_is ** (damper.exponent / 2)
    terms: Terms = [("max F_E", force, "kN"), ("γ_IS^(α/2)", factor, "")]
    yield relied_on(gauge.force(VISCOUS_DAMPER_FORCE, factor * force, damper.resistance_kn, terms))
