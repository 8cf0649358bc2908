"""Ground motions: `info` and `spectrum` look at records, and `select`, `generate` and `match` build a set."""

import importlib
from dataclasses import dataclass, replace
from pathlib import Path
from typing import TYPE_CHECKING

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from quakespan.errors import InputError
from quakespan.motions import intensity
from quakespan.motions.pairing import pair
from quakespan.motions.reading import GivenStepAndUnits
from quakespan.motions.record import Component, Motion, RecordSet
from quakespan.motions.sets import read_source
from quakespan.motions.spectra import response_spectrum, rotd_spectra
from quakespan.units import G

if TYPE_CHECKING:
    from quakespan.commands.records.generate import generate
    from quakespan.commands.records.match import match
    from quakespan.commands.records.select import select
    from quakespan.results.record_set import BuiltSet

__all__ = ["BuiltSet", "RecordInfo", "RecordSpectra", "generate", "info", "match", "select", "spectrum"]

# Building a set loads the whole analysis, which looking at a record does not need.
_BUILDERS = {"BuiltSet": "output", "generate": "generate", "match": "match", "select": "select"}

if not TYPE_CHECKING:

    def __getattr__(name: str) -> object:
        if name not in _BUILDERS:
            raise AttributeError(f"module 'quakespan.records' has no attribute {name!r}")
        return getattr(importlib.import_module(f"quakespan.commands.records.{_BUILDERS[name]}"), name)

    def __dir__() -> list[str]:
        return __all__


@dataclass(frozen=True, eq=False)
class RecordInfo:
    """`components` has a row for each component, as recorded: a set's scale factors are not applied.

    Its columns are name, npts, dt_s, duration_s, pga_g, pgv_m_s, arias_m_s and d5_95_s; then format and direction
    for a file, or motion, axis and scale for a set.
    """

    components: pd.DataFrame
    warnings: tuple[str, ...]
    notes: tuple[str, ...]


@dataclass(frozen=True, eq=False)
class RecordSpectra:
    """Spectra as recorded, with a row for each period: a set's scale factors are not applied.

    `components` has the columns name, period_s, psa_g and sd_m. `pairs` has name, period_s, srss_g, rotd50_g and
    rotd100_g for each horizontal pair, and is empty if there is none.
    """

    damping: float
    periods: tuple[float, ...]
    components: pd.DataFrame
    pairs: pd.DataFrame
    warnings: tuple[str, ...]
    notes: tuple[str, ...]


@dataclass(frozen=True)
class _Contents:
    components: list[tuple[Component, dict[str, str | float]]]
    motions: tuple[Motion, ...]
    warnings: tuple[str, ...]
    notes: tuple[str, ...]


def info(source: str | Path, *, dt: float | None = None, units: str | None = None) -> RecordInfo:
    """The size and intensity measures of each component. `dt` in s and `units` serve files that state none."""
    contents = _read(source, dt, units)
    rows = [
        {
            "name": component.name,
            "npts": len(component.acceleration),
            "dt_s": component.dt,
            "duration_s": round(component.duration, 9),
            "pga_g": component.pga / G,
            "pgv_m_s": intensity.peak_velocity(component),
            "arias_m_s": intensity.arias_intensity(component),
            "d5_95_s": intensity.significant_duration(component),
            **origin,
        }
        for component, origin in contents.components
    ]
    return RecordInfo(pd.DataFrame(rows), contents.warnings, contents.notes)


def spectrum(
    source: str | Path,
    periods: ArrayLike,
    *,
    damping: float = 0.05,
    dt: float | None = None,
    units: str | None = None,
) -> RecordSpectra:
    """The elastic response spectra of each component and each horizontal pair, at `periods` in s."""
    contents = _read(source, dt, units)
    spectra = {c: response_spectrum(c, periods, damping) for c, _ in contents.components}
    t = next(iter(spectra.values())).periods
    components = [
        (component.name, *row)
        for component, _ in contents.components
        for row in zip(t, spectra[component].psa / G, spectra[component].sd, strict=True)
    ]
    pairs = []
    for motion in contents.motions:
        srss = np.hypot(spectra[motion.x].psa, spectra[motion.y].psa)
        median, largest = rotd_spectra(motion.x, motion.y, t, damping)
        pairs += [(motion.name, *row) for row in zip(t, srss / G, median / G, largest / G, strict=True)]
    return RecordSpectra(
        damping,
        tuple(t.tolist()),
        pd.DataFrame(components, columns=["name", "period_s", "psa_g", "sd_m"]),
        pd.DataFrame(pairs, columns=["name", "period_s", "srss_g", "rotd50_g", "rotd100_g"]),
        contents.warnings,
        contents.notes,
    )


def _read(source: str | Path, dt: float | None, units: str | None) -> _Contents:
    found = read_source(source, GivenStepAndUnits(dt, units))
    if isinstance(found, RecordSet):
        motions = tuple(
            replace(part, name=f"{motion.name} at {support}") if support else part
            for motion in found.motions
            for support, part in (motion.at_supports or {"": motion}).items()
        )
        return _Contents(
            [
                (component, {"motion": motion.name, "axis": axis, "scale": motion.scale})
                for motion in motions
                for axis, component in zip("xyz", (motion.x, motion.y, motion.z), strict=True)
                if component is not None
            ],
            motions,
            found.warnings,
            found.notes,
        )
    try:
        motions = pair(str(source), found).motions
    except InputError:  # a file of many channels has no single pair, but each channel can still be described
        motions = ()
    return _Contents(
        [(trace.component, {"format": trace.format, "direction": trace.label}) for trace in found],
        motions,
        tuple(warning for trace in found for warning in trace.warnings),
        (),
    )
