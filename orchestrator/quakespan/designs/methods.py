"""The design methods, by name."""

from collections.abc import Callable
from typing import Literal

from quakespan.bridge.bridge import Bridge
from quakespan.designs.force_based import design_by_force
from quakespan.designs.outcome import Designed
from quakespan.errors import require_one_of

DesignMethod = Literal["fbd"]

METHODS: dict[str, Callable[[Bridge], Designed]] = {"fbd": design_by_force}


def method_named(name: str) -> Callable[[Bridge], Designed]:
    require_one_of(name, METHODS, "--method")
    return METHODS[name]
