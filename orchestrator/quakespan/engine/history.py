"""Nonlinear response history under ground acceleration."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from quakespan.engine.domain import Reader, apply_gravity, execute
from quakespan.engine.excitation import excite, read_sites
from quakespan.engine.job import Job, Outcome, Status
from quakespan.engine.opensees import ops
from quakespan.engine.schedule import plan
from quakespan.engine.stepper import Stepper
from quakespan.units import Array

BATCH = 25  # steps between two looks at the response
AT_REST = 0.002  # of the peak: the swing below which a bridge has come to rest
# How much larger, as a share of its peak, the bridge's remaining response may be than any linear oscillator's.
SURPRISE = 1.6


def history(job: Job) -> Outcome:
    """Gives `time`, and `values` with a row for each step and a column for each of `info["channels"]`."""
    spec, stepping = job.spec, job.spec["stepping"]
    execute(spec["model"]["commands"])
    if not apply_gravity():
        return Outcome("not-converged", message="the model found no equilibrium under gravity")
    execute(spec["model"]["after_gravity"])
    sites = read_sites(spec["sites"], job.arrays)
    grounds = [ground for site in sites for ground in site.motion.values()]
    schedule = plan(grounds, stepping)
    times = schedule.times
    ops.setTime(times[0])
    excite(sites, times)
    ops.rayleigh(*spec["rayleigh"])

    reader, stepper = (
        Reader(spec["model"]),
        Stepper(stepping["algorithm"], stepping["tolerance"], stepping["integrator"]),
    )
    watch = _Watch(spec, reader, len(times), record_end=max(ground.end for ground in grounds))
    status: Status = "completed"
    # TRBDF2 takes its backward step only after one of exactly the same length.
    message, steps, ends = "", np.diff(times).round(12).tolist(), times[1:].tolist()
    for first in range(0, len(steps), BATCH):
        rows = []
        for step, end in zip(steps[first : first + BATCH], ends[first : first + BATCH], strict=True):
            if not stepper.advance(step, end):
                status, message = "not-converged", f"no equilibrium at {end:.3f} s, with any step or algorithm"
                break
            rows.append(reader.raw())
        if rows and (passed := watch.add(reader.channels(rows))):
            status, message = "collapsed", f"{passed} passed its bound"
        if status != "completed" or watch.is_over(times, schedule.to_come):
            break
    arrays: dict[str, Any] = {"time": times[: watch.count], "values": watch.values[: watch.count].astype(np.float32)}
    info = {"channels": reader.names, "retries": stepper.retries, "at_rest": status == "completed" and watch.at_rest}
    return Outcome(status, arrays, info, message)


class _Watch:
    """Keeps the response, and says when there is nothing more to learn from it."""

    def __init__(self, spec: Mapping[str, Any], reader: Reader, size: int, record_end: float):
        self._names, self._stepping, self._record_end = reader.names, spec["stepping"], record_end
        self._bounds = np.array([spec["bounds"].get(name, np.inf) for name in reader.names])
        self._watched = np.flatnonzero(np.isin(reader.names, spec["watched"]))
        self._peaks = np.zeros(len(self._watched))
        self.values = np.empty((size, len(reader.names)))
        self.values[0], self.count, self.at_rest = reader.now(), 1, False

    def _moved(self, rows: Array) -> Array:
        return np.asarray(rows[:, self._watched] - self.values[0, self._watched])

    def add(self, rows: Array) -> str | None:
        """Keep these steps, and name a channel that has passed its bound."""
        if not np.isfinite(rows).all():
            raise FloatingPointError("OpenSees returned a value that is not a number")
        self.values[self.count : self.count + len(rows)] = rows
        self.count += len(rows)
        self._peaks = np.maximum(self._peaks, np.abs(self._moved(rows)).max(axis=0))
        passed = np.flatnonzero((np.abs(rows - self.values[0]) > self._bounds).any(axis=0))
        return self._names[passed[0]] if passed.size else None

    def is_over(self, times: Array, to_come: Array) -> bool:
        """Whether the bridge is at rest, or, where quiet ends may be cut, whether no new peak can come."""
        now, future = times[self.count - 1], SURPRISE * to_come[self.count - 1]
        if now < self._record_end and future >= 1:
            return False
        recent = self._moved(self.values[np.searchsorted(times, now - self._stepping["cycle"]) : self.count])
        high, low = recent.max(axis=0), recent.min(axis=0)
        offset, swing = np.abs(high + low) / 2, (high - low) / 2
        # A channel that hardly moves has no say.
        peaks = np.maximum(self._peaks, 0.02 * self._peaks.max())
        self.at_rest = bool(now >= self._record_end and (swing <= AT_REST * peaks).all())
        return self.at_rest or (future < 1 and bool((offset + np.maximum(future * peaks, 1.25 * swing) < peaks).all()))
