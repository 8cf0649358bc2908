"""The pushover methods by name, and the choices and bridges that they refuse."""

from collections.abc import Callable
from typing import get_args

from quakespan.analysis.pushover.curves import PushoverCase
from quakespan.analysis.pushover.irsa import irsa
from quakespan.analysis.pushover.mpa import mpa
from quakespan.analysis.pushover.pushover_model import (
    CENTRE,
    MAXIMUM,
    Idealisation,
    Method,
    Pattern,
    PushoverModel,
    PushoverOptions,
)
from quakespan.analysis.pushover.single_mode import annex_h, n2_method
from quakespan.analysis.structure import Structure
from quakespan.bridge.bridge import Bridge
from quakespan.errors import InputError, require_one_of
from quakespan.model.bearings import placed_devices, placed_links

METHODS: dict[Method, Callable[[PushoverModel], list[PushoverCase]]] = {
    "annex-h": annex_h,
    "n2": n2_method,
    "mpa": mpa,
    "irsa": irsa,
}
METHODS_BY_OPTION = {"pattern": ("n2",), "reference": ("n2", "mpa"), "idealisation": ("n2", "mpa")}


def check_pushover_options(bridge: Bridge, method: str, direction: str, options: PushoverOptions) -> None:
    require_one_of(method, METHODS, "--method")
    require_one_of(direction, ("x", "y"), "--direction")
    given = {"pattern": options.patterns, "reference": options.reference, "idealisation": options.idealisation}
    for flag, methods in METHODS_BY_OPTION.items():
        if given[flag] is not None and method not in methods:
            remedy = f"Leave it out, or use {' or '.join(methods)}."
            raise InputError(f"{method} leaves no such choice", remedy, place=f"--{flag}")
    for pattern in options.patterns or ():
        require_one_of(pattern, get_args(Pattern), "--pattern")
    if direction == "x" and "parabolic" in (options.patterns or ()):
        problem = "a parabola is the shape of a deck across its axis"
        raise InputError(problem, "Use it with --direction y.", place="--pattern")
    references = (MAXIMUM, CENTRE, *(pier.name for pier in bridge.piers))
    require_one_of(options.reference or MAXIMUM, references, "--reference")
    require_one_of(options.idealisation or "hardening", get_args(Idealisation), "--idealisation")


def refuse_unsuited(structure: Structure, axis: int) -> None:
    """Refuses a bridge with viscous dampers or nonlinear isolators.

    A static push has no velocity, and its target has no place for the damping of isolators.
    """
    bridge, remedy = structure.bridge, "Use `quakespan assess`, or `quakespan check`."
    if any(link.device.viscous_force(direction, 1.0) for link in placed_links(bridge) for direction in (0, 1)):
        raise InputError("a pushover cannot represent viscous dampers", remedy, file=bridge.source, place="links")
    if structure.isolated[axis] and any(p.device.isolates and not p.device.linear for p in placed_devices(bridge)):
        problem = f"the deck is isolated along {'xy'[axis]}, and a pushover's target does not allow for its isolators"
        raise InputError(problem, remedy, file=bridge.source, place="bearings")
