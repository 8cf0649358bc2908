"""What the ground does under each support, in the form that the engine takes."""

from dataclasses import replace
from typing import Any
from weakref import WeakKeyDictionary

import numpy as np

from quakespan.bridge.bridge import Bridge
from quakespan.errors import InputError
from quakespan.model.layout import BridgeLayout
from quakespan.model.model import Model
from quakespan.motions.differential import SupportMotions, passing_wave, recorded_at_supports
from quakespan.motions.record import Component, Motion, RecordSet
from quakespan.units import Array

# The last correction of each motion, with the delays that it was made for. Studies ask for it at every run.
_CORRECTED: WeakKeyDictionary[Motion, tuple[object, SupportMotions]] = WeakKeyDictionary()


def differs_by_support(bridge: Bridge, records: RecordSet) -> bool:
    return bridge.analysis.wave_speed_m_per_s is not None or any(motion.at_supports for motion in records.motions)


def for_supports(bridge: Bridge, records: RecordSet) -> RecordSet:
    """The set, with warnings and notes on how its motions reach the supports. It is refused if they cannot."""
    if not differs_by_support(bridge, records):
        return records
    applied = []
    for motion in records.motions:
        try:
            _check_supports(bridge, motion)
            applied.append(support_motions(bridge, motion))
        except InputError as error:
            raise InputError(error.problem, error.remedy, file=records.source, place=f"motion {motion.name}") from None
    return replace(
        records,
        warnings=(*(warning for each in applied if each for warning in each.warnings), *records.warnings),
        notes=(*(note for each in applied if each for note in each.notes), *records.notes),
    )


def _check_supports(bridge: Bridge, motion: Motion) -> None:
    names = [support.name for support in bridge.supports]
    if motion.at_supports and sorted(motion.at_supports) != sorted(names):
        remedy = f"Give it one row for each support of the bridge: {', '.join(names)}."
        raise InputError(f"it is given at {', '.join(motion.at_supports)}", remedy)
    if motion.at_supports and bridge.analysis.wave_speed_m_per_s is not None:
        remedy = "Remove analysis.wave_speed_m_per_s from the bridge, or the column `support` from the set."
        raise InputError("a motion for each support cannot be combined with a wave-passage delay", remedy)


def wave_passage_delays(bridge: Bridge) -> dict[str, float]:
    """When a wave that travels along x reaches each support, in s."""
    layout, speed = BridgeLayout(bridge), bridge.analysis.wave_speed_m_per_s
    times = np.array([layout.line(support).centre[0] / speed if speed else 0.0 for support in bridge.supports])
    rounded = (times - times.min()).round(6).tolist()
    return {support.name: delay for support, delay in zip(bridge.supports, rounded, strict=True)}


def support_motions(bridge: Bridge, motion: Motion) -> SupportMotions | None:
    """The motion at each support, corrected so that they do not drift apart. None if it is uniform."""
    if not motion.at_supports and bridge.analysis.wave_speed_m_per_s is None:
        return None
    delays = wave_passage_delays(bridge)
    key, known = list(delays.items()), _CORRECTED.get(motion)
    if known is None or known[0] != key:
        applied = recorded_at_supports(motion, list(delays)) if motion.at_supports else passing_wave(motion, delays)
        known = _CORRECTED[motion] = key, applied
    return known[1]


def sites(
    bridge: Bridge, model: Model, motion: Motion, factor: float, vertical_factor: float
) -> tuple[list[dict[str, Any]], dict[str, Array]]:
    """A site for each support, or one for all of them, and the records that they name."""
    names: dict[Component, str] = {}

    def site(site_motion: Motion, suffix: str, nodes: list[int], delay: float) -> dict[str, Any]:
        components = zip((site_motion.x, site_motion.y, site_motion.z), (factor, factor, vertical_factor), strict=True)
        parts = [
            [names.setdefault(component, "xyz"[axis] + suffix), axis, component.dt, float(f"{scale:.10g}")]
            for axis, (component, scale) in enumerate(components)
            if component
        ]
        return {"nodes": nodes, "delay": delay, "parts": parts}

    if applied := support_motions(bridge, motion):
        supports = enumerate(applied.at_supports.items())
        ground = [site(part, str(i), model.grounds[name], applied.delays[name]) for i, (name, part) in supports]
    else:
        ground = [site(motion, "", [], 0.0)]
    return ground, {name: component.acceleration for component, name in names.items()}
