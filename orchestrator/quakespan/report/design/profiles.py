"""The deck's displacements above the supports, as designed for and as found by response history."""

from collections.abc import Mapping

import numpy as np

from quakespan.bridge.bridge import Bridge
from quakespan.units import Array

DIRECTIONS = {"x": "along the deck", "y": "across the deck"}
TARGET = "target"

Values = Mapping[tuple[str, str], float]  # by member and quantity


def profile(bridge: Bridge, values: Values, quantity: str) -> Array | None:
    """None unless every support has a value."""
    found = np.array([values.get((support.name, quantity), np.nan) for support in bridge.supports])
    return found if np.isfinite(found).all() else None


def design_profiles(bridge: Bridge, values: Values, axis: str, name: str) -> dict[str, Array]:
    """Those that there are: the method's own analysis, under `name`, and its target."""
    found = {name: profile(bridge, values, f"deck_disp_{axis}"), TARGET: profile(bridge, values, f"target_disp_{axis}")}
    return {label: own for label, own in found.items() if own is not None}
