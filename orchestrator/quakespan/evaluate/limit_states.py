"""How near each member came to each limit state in one response, as a ratio that reaches one there."""

from typing import Literal, NamedTuple, get_args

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


class Ratios(NamedTuple):
    """By support and state. Collapse is the run's status, and has no ratio."""

    known: dict[tuple[str, LimitState], float]
    lacking: set[tuple[str, LimitState]]  # where the file or the standard gives no capacity, or not every one


def limit_ratios(response: Response) -> Ratios:
    found: list[tuple[str, LimitState, float | None]] = []
    for name, end in response.hinges:
        ratios, support = damage_ratios(response, name, end), response.structure.columns[name].support
        found += [(support, state, float(own.max())) for state, own in ratios.items() if state != "ultimate"]
    hinges = list(hinge_measures(response))
    # The ductility reaches its limit with the rotation, and unlike that it grows from the start. Steel has none.
    concrete = {own.member for own in hinges if own.rule is DISPLACEMENT_DUCTILITY}
    for own in hinges:
        if own.rule.name == (DISPLACEMENT_DUCTILITY if own.member in concrete else ROTATION).name:
            found.append((own.member, "design rotation", own.utilisation if own.in_scope else None))
    for own in bearing_measures(response):
        if own.rule.name in BEARING_FAILURES:
            found.append((own.member, "bearing failure", own.utilisation))
    rising = sorted((ratio, member, state) for member, state, ratio in found if ratio is not None)
    return Ratios(
        {(member, state): ratio for ratio, member, state in rising},
        {(member, state) for member, state, ratio in found if ratio is None},
    )
