"""Signs that a record which reads cleanly is nevertheless wrong."""

import numpy as np

from quakespan.motions.intensity import integral
from quakespan.motions.record import Component
from quakespan.units import G

PLAUSIBLE_PGA = (0.002, 2.5)  # g; very few records are stronger, and weaker ones are of no use in design
COARSE_STEP = 0.025  # s
_DRIFT = 0.25  # the mean velocity over the record's last fifth, as a fraction of its peak


def screen(component: Component, stated_pga: float | None) -> list[str]:
    """Warnings about a component, whose header may state a PGA in m/s²."""
    pga = component.pga
    if pga == 0:
        return ["every value is zero"]
    warnings = []
    confirmed = stated_pga is not None and abs(pga - stated_pga) <= 0.02 * pga + 1e-5
    if stated_pga and not confirmed:
        warnings.append(f"its PGA is {pga / G:.4g} g, but its header gives {stated_pga / G:.4g} g; it may be edited")
    if not confirmed and not PLAUSIBLE_PGA[0] <= pga / G <= PLAUSIBLE_PGA[1]:
        size = "high" if pga > G else "low"
        warnings.append(f"a PGA of {pga / G:.3g} g is implausibly {size}; check its units")
    if component.dt > COARSE_STEP:
        warnings.append(f"a time step of {component.dt:g} s is too coarse to hold periods below {2 * component.dt:g} s")
    return warnings


def drift(component: Component) -> str:
    """The warning for a component whose ground does not come to rest, or nothing."""
    velocity = integral(component.acceleration, component.dt)
    final = float(np.mean(velocity[-(len(velocity) // 5 + 1) :]))
    if abs(final) > _DRIFT * np.max(np.abs(velocity)):
        return (
            f"it drifts: the ground still moves at {final:.2g} m/s towards its end, and is displaced by "
            f"{integral(velocity, component.dt)[-1]:.2g} m; use a baseline-corrected record"
        )
    return ""
