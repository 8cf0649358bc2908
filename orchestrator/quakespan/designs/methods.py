"""The design methods, by name."""

from collections.abc import Callable
from typing import Literal

from quakespan.bridge.bridge import Bridge
from quakespan.designs.force_based import design_by_force
from quakespan.designs.outcome import Designed
from quakespan.errors import InputError

DesignMethod = Literal["fbd"]

METHODS: dict[str, Callable[[Bridge], Designed]] = {"fbd": design_by_force}


def method_named(name: str) -> Callable[[Bridge], Designed]:
    if name not in METHODS:
        raise InputError(f"{name!r} is not a design method", f"Choose from: {', '.join(METHODS)}.", place="--method")
    return METHODS[name]
