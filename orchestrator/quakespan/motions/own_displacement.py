"""The displacement or velocity that a provider gives with a record, in its file or in a file beside it.

Such a series is used only if it is the integral of the record's own accelerations, which also confirms its unit.
"""

import re
from dataclasses import replace
from pathlib import Path

import numpy as np

from quakespan.errors import InputError
from quakespan.motions.formats import numbers
from quakespan.motions.intensity import double_integral, integral
from quakespan.motions.limits import MAX_FILE_BYTES
from quakespan.motions.record import Component
from quakespan.textfile import read_text
from quakespan.units import Array

_LENGTHS = (1.0, 0.01, 0.001, 0.0254, 0.3048)  # m in each unit that a series may have
_LAG = 0.2  # s: series are compared by their differences over this time, which a baseline hardly changes
# The mark of acceleration in a file's name, and those of displacement and of velocity that take its place.
_MARKS = (
    (r"(?<=\.)at2$", ("dt2",), ("vt2",)),
    (r"(?<![a-z])acc(?:el(?:eration)?)?(?![a-z])", ("dis", "disp", "displacement"), ("vel", "velocity")),
    (r"(?<=[_.])a(?=\.smc$)", ("d",), ("v",)),
)


def with_displacement(component: Component, series: Array | None) -> Component | None:
    """The component with this displacement, or None if it is not the component's."""
    if series is None:
        return None
    unit = _unit(series, double_integral(component.acceleration, component.dt), component.dt, 2)
    return None if unit is None else replace(component, displacement=unit * series)


def with_velocity(component: Component, series: Array | None) -> Component | None:
    """The component with the initial value of this velocity, or None if it is not the component's."""
    if series is None:
        return None
    from_rest = integral(component.acceleration, component.dt)
    if (unit := _unit(series, from_rest, component.dt, 1)) is None:
        return None
    initial = float(np.median(unit * series - from_rest))  # more exact than the first value, which is rounded
    return replace(component, initial=(component.initial[0] if component.initial else 0.0, initial))


def _unit(series: Array, integrated: Array, dt: float, order: int) -> float | None:
    """The length in m of the unit in which the series matches the integrated accelerations, if there is one."""
    if len(series) != len(integrated) or not np.abs(series).max() < 1e9:
        return None
    lag = max(min(round(_LAG / dt), len(series) // 8), 1)
    for _ in range(order):
        series, integrated = series[lag:] - series[:-lag], integrated[lag:] - integrated[:-lag]
    if not len(series):
        return None
    size = np.std(integrated)
    return next((unit for unit in _LENGTHS if np.std(unit * series - integrated) < 0.15 * size), None)


def with_file_beside(component: Component, file: Path) -> tuple[Component, list[str]]:
    """The component with the displacement, or else the velocity, of a file named like its own; and any warning."""
    warnings: list[str] = []
    for quantity, adopt in ((1, with_displacement), (2, with_velocity)):
        for other in _named_alike(file, quantity):
            if found := adopt(component, _last_series(other, len(component.acceleration))):
                return found, warnings
            warnings.append(f"{other.name} is not used, since it is not the integral of {component.name}.")
    return component, warnings


def _named_alike(file: Path, quantity: int) -> list[Path]:
    name = file.name.lower()
    names = {re.sub(marks[0], word, name) for marks in _MARKS for word in marks[quantity]} - {name}
    try:
        return sorted(other for other in file.parent.iterdir() if other.name.lower() in names) if names else []
    except OSError:
        return []


def _last_series(file: Path, count: int) -> Array | None:
    """The last `count` values in a file, with or without a column of times, whatever header comes before them."""
    try:
        lines = read_text(file, MAX_FILE_BYTES).split("\n")
    except InputError:
        return None
    rows: list[Array] = []
    for line in reversed(lines):
        line = line.replace(",", " " if "." in line else ".").replace(";", " ").replace('"', " ")
        values = numbers.parse(line)
        if values is None:
            values = numbers.parse_fields(line, 10)
        if values is None and rows:
            break
        if values is not None and len(values):
            rows.append(values)
    if len(rows) == count:
        return np.array([row[-1] for row in reversed(rows)])
    return np.concatenate(rows[::-1])[-count:] if rows else None
