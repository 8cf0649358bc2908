"""What the ground does under each support, in the form that the engine takes."""

from typing import Any

import numpy as np

from quakespan.bridge.bridge import Bridge
from quakespan.errors import InputError
from quakespan.model.layout import BridgeLayout
from quakespan.model.model import Model
from quakespan.motions.intensity import integral
from quakespan.motions.record import Motion, RecordSet
from quakespan.units import Array

LARGEST_DRIFT = 0.05  # of its peak: the velocity that a support's own record may end with


def differs_by_support(bridge: Bridge, records: RecordSet) -> bool:
    return bridge.analysis.wave_speed_m_per_s is not None or any(motion.at_supports for motion in records.motions)


def check_supports(bridge: Bridge, records: RecordSet) -> None:
    """Refuse motions by support that do not fit the bridge, or whose drift would pull it apart."""
    names = [support.name for support in bridge.supports]
    for motion in (motion for motion in records.motions if motion.at_supports):
        if sorted(motion.at_supports) != sorted(names):
            problem = f"it is given at {', '.join(motion.at_supports)}"
            remedy = f"Give it one row for each support of the bridge: {', '.join(names)}."
        elif bridge.analysis.wave_speed_m_per_s is not None:
            problem = "a motion for each support cannot be combined with a wave-passage delay"
            remedy = "Remove analysis.wave_speed_m_per_s from the bridge, or the column `support` from the set."
        elif axis := next((axis for axis in "xyz" if _drifts_apart(motion, axis)), None):
            problem = f"its {axis} records end with different ground velocities, so the supports would drift apart"
            remedy = "Correct their baselines."
        else:
            continue
        raise InputError(problem, remedy, file=records.source, place=f"motion {motion.name}")


def _drifts_apart(motion: Motion, axis: str) -> bool:
    components = (getattr(site_motion, axis) for site_motion in motion.parts)
    velocities = [integral(component.acceleration, component.dt) for component in components if component]
    peak = max((np.abs(velocity).max() for velocity in velocities), default=0.0)
    return bool(velocities and np.ptp([velocity[-1] for velocity in velocities]) > LARGEST_DRIFT * peak)


def wave_passage_delays(bridge: Bridge) -> dict[str, float]:
    """When a wave that travels along x reaches each support, in s."""
    layout, speed = BridgeLayout(bridge), bridge.analysis.wave_speed_m_per_s
    times = np.array([layout.line(support).centre[0] / speed if speed else 0.0 for support in bridge.supports])
    rounded = (times - times.min()).round(6).tolist()
    return {support.name: delay for support, delay in zip(bridge.supports, rounded, strict=True)}


def sites(
    bridge: Bridge, model: Model, motion: Motion, factor: float, vertical_factor: float
) -> tuple[list[dict[str, Any]], dict[str, Array]]:
    """A site for each support, or one for all of them, and the records that they name."""
    arrays: dict[str, Array] = {}

    def site(site_motion: Motion, suffix: str, nodes: list[int], delay: float) -> dict[str, Any]:
        parts, components = [], (site_motion.x, site_motion.y, site_motion.z)
        for axis, (component, scale) in enumerate(zip(components, (factor, factor, vertical_factor), strict=True)):
            if component:
                arrays[name := "xyz"[axis] + suffix] = component.acceleration
                parts.append([name, axis, component.dt, float(f"{scale:.10g}")])
        return {"nodes": nodes, "delay": delay, "parts": parts}

    if not motion.at_supports and bridge.analysis.wave_speed_m_per_s is None:
        return [site(motion, "", [], 0.0)], arrays
    return [
        site(motion.at_supports.get(name, motion), str(i) if motion.at_supports else "", model.grounds[name], delay)
        for i, (name, delay) in enumerate(wave_passage_delays(bridge).items())
    ], arrays
