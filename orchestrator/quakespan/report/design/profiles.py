"""The deck's displacements above the supports, as designed for and as found by response history."""

from collections.abc import Mapping

import numpy as np

from quakespan.bridge.bridge import Bridge
from quakespan.units import Array

DIRECTIONS = {"x": "along the deck", "y": "across the deck"}
TARGET = "target"

Values = Mapping[tuple[str, str], float]  # by member and quantity


def profile(bridge: Bridge, values: Values, quantity: str) -> Array | None:
    """The values of a quantity at the supports, in order. None unless every support has one."""
    at_supports = np.array([values.get((support.name, quantity), np.nan) for support in bridge.supports])
    return at_supports if np.isfinite(at_supports).all() else None


def design_profiles(bridge: Bridge, values: Values, axis: str, name: str) -> dict[str, Array]:
    """The profiles that exist, by label: the method's analysis, under `name`, and its target."""
    quantities = {name: f"deck_disp_{axis}", TARGET: f"target_disp_{axis}"}
    profiles = {label: profile(bridge, values, quantity) for label, quantity in quantities.items()}
    return {label: displacements for label, displacements in profiles.items() if displacements is not None}
