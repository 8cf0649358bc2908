"""How near each member came to each limit state in one response, as a ratio that reaches one there."""

from typing import Literal, get_args

from quakespan.analysis.damage import damage_ratios
from quakespan.analysis.response import Response
from quakespan.evaluate.bearings import bearing_measures
from quakespan.evaluate.hinges import DISPLACEMENT_DUCTILITY, ROTATION, hinge_measures

LimitState = Literal["yield", "spalling", "design rotation", "bearing failure", "collapse"]
LIMIT_STATES: tuple[LimitState, ...] = get_args(LimitState)

# Uplift is left out: it is a check of the standard, but a bearing that lifts and lands has not failed.
BEARING_FAILURES = (
    "bearing shear strain",
    "bearing total strain",
    "bearing travel",
    "bearing force",
    "isolator travel",
)


def limit_ratios(response: Response) -> dict[tuple[str, LimitState], float]:
    """By support and state, for those that it has. Collapse is the run's status, and has no ratio."""
    found: list[tuple[str, LimitState, float]] = []
    for name, end in response.hinges:
        ratios, support = damage_ratios(response, name, end), response.structure.columns[name].support
        found += [(support, state, float(own.max())) for state, own in ratios.items() if state != "ultimate"]
    hinges = [own for own in hinge_measures(response) if own.utilisation is not None]
    # The ductility reaches its limit with the rotation, and unlike that it grows from the start. Steel has none.
    concrete = {own.member for own in hinges if own.rule is DISPLACEMENT_DUCTILITY}
    for own in hinges:
        if own.rule.name == (DISPLACEMENT_DUCTILITY if own.member in concrete else ROTATION).name:
            found.append((own.member, "design rotation", own.utilisation or 0.0))
    for own in bearing_measures(response):
        if own.rule.name in BEARING_FAILURES and own.utilisation is not None:
            found.append((own.member, "bearing failure", own.utilisation))
    return {(member, state): ratio for member, state, ratio in sorted(found, key=lambda own: own[2])}
