"""The rows of a set's compliance table: each rule, what the set reaches, and whether that is enough."""

import math
from collections.abc import Iterator
from itertools import combinations
from typing import Literal, NamedTuple

import numpy as np

from quakespan.ec8.action import time_histories as rules
from quakespan.ec8.action.spectra import Spectrum
from quakespan.motions.artificial import AIM_PERIODS, MOST_CORRELATION, correlation
from quakespan.motions.record import RecordSet
from quakespan.motions.scaling import Scaling
from quakespan.motions.selection import log_weights
from quakespan.motions.shaping import period_grid
from quakespan.motions.spectra import response_spectrum
from quakespan.units import Array

SETS, ARTIFICIAL = "EN 1998-2 3.2.3", "EN 1998-1 3.2.3.1.2"


class ComplianceRow(NamedTuple):
    """A row with no clause is for information, and has no verdict."""

    clause: str
    check: str
    value: float
    least: float = math.nan
    verdict: Literal["pass", "fail", ""] = ""


def _rule(clause: str, check: str, value: float, least: float) -> ComplianceRow:
    return ComplianceRow(clause, check, float(value), float(least), "pass" if value >= least else "fail")


def _between(span: tuple[float, float]) -> str:
    return f"{span[0]:.3g} to {span[1]:.3g} s"


def in_range(scaling: Scaling) -> tuple[Array, Array]:
    """The periods within the range, and there each motion's scaled SRSS spectrum over the required one."""
    low, high = scaling.period_range
    inside = (scaling.periods >= low) & (scaling.periods <= high)
    return scaling.periods[inside], (scaling.srss / scaling.required)[:, inside]


def overshoot(scaling: Scaling) -> tuple[float, float]:
    """The fraction by which the mean spectrum exceeds the required one: on average over log T, and at most."""
    periods, ratios = in_range(scaling)
    excess = ratios.mean(axis=0) - 1
    return float(excess @ log_weights(periods)), float(excess.max())


def set_rows(records: RecordSet, scaling: Scaling) -> Iterator[ComplianceRow]:
    """The rules for any set, at the factors of `scaling`."""
    yield _rule(SETS, "independent motions", records.independent, rules.MIN_MOTIONS)
    check = f"least mean SRSS / {scaling.margin:g}·S_e, {_between(scaling.period_range)}"
    yield _rule(SETS, check, scaling.compliance, 1)
    if scaling.vertical_compliance is not None and scaling.vertical_range is not None:
        check = f"least mean vertical / {rules.VERTICAL_MARGIN:g}·S_ve, {_between(scaling.vertical_range)}"
        yield _rule(SETS, check, scaling.vertical_compliance, 1)
    mean, most = overshoot(scaling)
    yield ComplianceRow("", "mean overshoot of the mean SRSS, %", 100 * mean)
    yield ComplianceRow("", "largest overshoot of the mean SRSS, %", 100 * most)


def artificial_rows(
    records: RecordSet, target: Spectrum, fundamental: float, stationary: float
) -> tuple[list[ComplianceRow], list[str]]:
    """The further rules for artificial horizontal components at their motions' scale, and any warning."""
    scaled = [(motion.scale, c) for motion in records.motions for part in motion.parts for c in (part.x, part.y)]

    def ratios(span: tuple[float, float]) -> Array:
        periods = period_grid(*span, 0.01)
        mean = np.mean([scale * response_spectrum(c, periods).psa for scale, c in scaled], axis=0)
        return np.asarray(mean / target.elastic(periods))

    span = (rules.ARTIFICIAL_RANGE[0] * fundamental, rules.ARTIFICIAL_RANGE[1] * fundamental)
    pga = float(np.mean([scale * c.pga for scale, c in scaled])) / (target.ag * target.soil_factor)
    correlations = [
        correlation(first, second)
        for motion in records.motions
        for first, second in combinations(
            [np.array([getattr(p, axis).acceleration for p in motion.parts]) for axis in "xyz"[: 3 if motion.z else 2]],
            2,
        )
    ]
    band = ratios(AIM_PERIODS)
    rows = [
        _rule(ARTIFICIAL, "stationary part, s", stationary, rules.STATIONARY_DURATION),
        _rule(ARTIFICIAL, "mean PGA / a_g·S", pga, 1),
        _rule(ARTIFICIAL, f"least mean spectrum / S_e, {_between(span)}", ratios(span).min(), rules.ARTIFICIAL_FLOOR),
        ComplianceRow("", f"least mean spectrum / S_e, {_between(AIM_PERIODS)}", float(band.min())),
        ComplianceRow("", f"largest mean spectrum / S_e, {_between(AIM_PERIODS)}", float(band.max())),
        ComplianceRow("", "largest correlation within a motion", max(correlations)),
    ]
    warnings = []
    if max(correlations) > MOST_CORRELATION:
        warnings.append(f"Two components of a motion have a correlation of {max(correlations):.2f}. Try another seed.")
    return rows, warnings
