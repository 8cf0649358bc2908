"""How near each member came to each limit state in one response, as a ratio that reaches one there."""

from typing import NamedTuple, get_args

from quakespan.analysis.history.damage import damage_ratios
from quakespan.analysis.response import Response
from quakespan.evaluate.catalogue.rule import LimitState
from quakespan.evaluate.rules.bearings import bearing_measures
from quakespan.evaluate.rules.hinges import hinge_measures

LIMIT_STATES: tuple[LimitState, ...] = get_args(LimitState)


class LimitStateRatios(NamedTuple):
    """Ratios of demand to capacity, by support and limit state. Collapse is the run's status, and has no ratio."""

    known: dict[tuple[str, LimitState], float]
    lacking: set[tuple[str, LimitState]]  # where the file or the standard gives no capacity, or not every one


def limit_ratios(response: Response) -> LimitStateRatios:
    rows: list[tuple[str, LimitState, float | None]] = []
    for name, end in response.hinges:
        ratios, support = damage_ratios(response, name, end), response.structure.columns[name].support
        rows += [(support, state, float(series.max())) for state, series in ratios.items() if state != "ultimate"]
    measures = [*hinge_measures(response), *bearing_measures(response)]
    # A ductility reaches its limit with the rotation that it restates, and unlike that it grows from the start.
    restated = {(measure.rule.restates, measure.member) for measure in measures}
    for measure in measures:
        if measure.rule.limit_state and (measure.rule, measure.member) not in restated:
            rows.append((measure.member, measure.rule.limit_state, measure.utilisation if measure.in_scope else None))
    rising = sorted((ratio, member, state) for member, state, ratio in rows if ratio is not None)
    return LimitStateRatios(
        {(member, state): ratio for ratio, member, state in rising},
        {(member, state) for member, state, ratio in rows if ratio is None},
    )
