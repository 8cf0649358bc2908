"""The deck's peak displacements under a set of motions, or by a static method."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import numpy as np

from quakespan.analysis.demands import Demand
from quakespan.bridge.bridge import Bridge
from quakespan.bridge.devices.base import Bound
from quakespan.ec8.time_histories import MIN_MOTIONS, design_statistic
from quakespan.evaluate.findings import Findings
from quakespan.units import Array


@dataclass(frozen=True, eq=False)
class Peaks:
    """In m. Arrays end in (x, y) × support."""

    completed: Array  # by motion, at its worse bound
    collapsed: Array  # by motion, as far as each got
    by_bound: dict[Bound, Array]  # design values; none if the set is too small, or a run fell short of its end
    statistic: str

    @property
    def design(self) -> Array | None:
        return np.max(list(self.by_bound.values()), axis=0) if self.by_bound else None


def static_peaks(bridge: Bridge, demands: Iterable[Demand]) -> Peaks | None:
    """Of a method that has no motions. None unless the demands have every support's."""
    table = {(row.member, row.quantity): row.value for row in demands}
    design = np.array([[table.get((s.name, f"deck_disp_{axis}"), np.nan) for s in bridge.supports] for axis in "xy"])
    none = np.empty((0, *design.shape))
    return None if np.isnan(design).any() else Peaks(none, none, {"nominal": design}, "worst case")


def deck_peaks(findings: Findings) -> Peaks:
    names, statuses = [support.name for support in findings.structure.bridge.supports], findings.statuses

    def gathered(runs: Iterable[Sequence[Demand]]) -> Array:
        tables = ({(row.member, row.quantity): row.value for row in rows} for rows in runs)
        values = [table[name, f"deck_disp_{axis}"] for table in tables for axis in "xy" for name in names]
        return np.reshape(values, (-1, 2, len(names)))

    completed, collapsed = (
        gathered(rows for record, rows in findings.demands.items() if statuses[record] == status)
        for status in ("completed", "collapsed")
    )
    independent = findings.records.independent
    statistic, by_bound = design_statistic(independent), {}
    if len(completed) == len(statuses) and independent >= MIN_MOTIONS:
        for bound, demands in findings.demands_by_bound.items():
            peaks = gathered(demands[record] for record in statuses)
            by_bound[bound] = peaks.mean(axis=0) if statistic == "mean" else peaks.max(axis=0)
    return Peaks(completed, collapsed, by_bound, statistic)
