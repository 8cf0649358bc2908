"""Travel and force of fixed and sliding bearings (EN 1998-2 6.6.2 and 7.6.2)."""

from collections.abc import Iterator

import numpy as np

from quakespan.bridge.devices.friction import FlatSlider, FrictionPendulum
from quakespan.bridge.devices.mechanical import Fixed, Sliding
from quakespan.evaluate.catalogue.devices import BEARING_FORCE, BEARING_TRAVEL, ISOLATOR_TRAVEL
from quakespan.evaluate.check import Measure
from quakespan.evaluate.devices.device_response import DeviceResponse


def fixed(bearing: Fixed, response: DeviceResponse) -> Iterator[Measure]:
    yield response.force(BEARING_FORCE, response.horizontal_force, bearing.resistance_kn)


def flat(bearing: Sliding | FlatSlider, response: DeviceResponse) -> Iterator[Measure]:
    if any(bearing.holds):
        force = np.abs(response.total("force_x" if bearing.holds[0] else "force_y"))
        yield response.force(BEARING_FORCE, force, bearing.resistance_kn)
    yield response.travel(BEARING_TRAVEL, bearing.travel_mm, [not held for held in bearing.holds])


def pendulum(bearing: FrictionPendulum, response: DeviceResponse) -> Iterator[Measure]:
    yield response.travel(ISOLATOR_TRAVEL, bearing.travel_mm, (True, True), radial=True)
