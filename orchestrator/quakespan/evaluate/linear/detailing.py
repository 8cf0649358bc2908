"""The detailing of a concrete pier's hinge zones (EN 1998-2 6.2 and 6.5.1)."""

from collections.abc import Iterator
from dataclasses import dataclass

from quakespan.bridge.national import National
from quakespan.bridge.supports import HoopsOutside
from quakespan.evaluate.check import Measure, Step
from quakespan.sections.section import ConcreteSection


@dataclass(frozen=True)
class HingeZone:
    member: str
    place: str
    section: ConcreteSection
    axial: float
    shear_spans: tuple[float, float]
    height: float
    ductile: bool
    outside: HoopsOutside | None
    low_seismicity: bool


def hinge_zone_length(zone: HingeZone) -> float:
    return min(max(*zone.section.geometry.depths, 0.2 * max(zone.shear_spans)), zone.height)


def detailing_measures(zone: HingeZone, national: National) -> Iterator[Measure]:
    yield from ()


def detailing_steps(zone: HingeZone, national: National) -> Iterator[Step]:
    yield from ()
