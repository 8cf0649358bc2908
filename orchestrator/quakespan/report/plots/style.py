"""The look that the plots share. Sizes are in points."""

import math
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from typing import Any

import matplotlib
import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from quakespan.units import Array

WIDTH = 504.0  # of the text on a page
FONT_SIZE = 8.0
LETTER_WIDTH = 0.58 * FONT_SIZE  # roughly
MOST_CURVES = 50  # more than these are shown as their range

INK, MUTED, FAINT, RULE = "#1b2430", "#5a6572", "#a9b3be", "#e3e7ec"
CONCRETE, BLUE, RED, AMBER, GREEN = "#dde2e8", "#1f5a96", "#b3261e", "#c77700", "#2b7a4b"

_STYLE = {
    "font.size": FONT_SIZE,
    "font.family": "DejaVu Sans",
    "text.color": INK,
    "text.parse_math": False,  # a name may hold dollar signs
    "axes.edgecolor": MUTED,
    "axes.labelcolor": INK,
    "axes.linewidth": 0.6,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.axisbelow": True,
    "axes.grid": True,
    "axes.formatter.useoffset": False,
    "axes.formatter.limits": (-7, 8),
    "axes.titlesize": FONT_SIZE,
    "axes.titleweight": "bold",
    "axes.titley": 1.0,  # spares the search for a place
    "grid.color": RULE,
    "grid.linewidth": 0.5,
    "lines.linewidth": 1.2,
    "svg.fonttype": "none",
    "svg.hashsalt": "quakespan",
    "xtick.bottom": False,
    "ytick.left": False,
    **{
        f"{axis}tick.{key}": value
        for axis in "xy"
        for key, value in {"major.size": 0.0, "major.pad": 4.0, "labelcolor": MUTED, "labelsize": 7.5}.items()
    },
}
# The caller's own settings, such as LaTeX for text, must not reach a report.
_GROUPS = ("axes", "figure", "font", "grid", "legend", "lines", "patch", "path", "svg", "text", "xtick", "ytick")
_SETTINGS: dict[Any, Any] = {
    key: matplotlib.rcParamsDefault[key] for key in matplotlib.rcParamsDefault if key.startswith(_GROUPS)
} | _STYLE
_in_force = ContextVar("styled", default=False)  # spares a page's many figures from comparing the settings again


@contextmanager
def styled() -> Iterator[None]:
    """Applies the plots' style, as a context or a decorator. The caller's settings are put back afterwards."""
    if _in_force.get():
        yield
        return
    changes = {key: value for key, value in _SETTINGS.items() if matplotlib.rcParams[key] != value}
    with matplotlib.rc_context(changes):
        token = _in_force.set(True)
        try:
            yield
        finally:
            _in_force.reset(token)


def blank(width: float, height: float) -> Figure:
    return Figure(figsize=(width / 72, height / 72), dpi=72)


def panel(figure: Figure, box: tuple[float, float, float, float], xlabel: str, ylabel: str, ticks: int = 5) -> Axes:
    """Axes at `box`: left, bottom, width and height. Everything has a fixed place, since fitting it is slow."""
    (left, bottom, width, height), (across, up) = box, figure.get_size_inches() * 72
    axes = figure.add_axes((left / across, bottom / up, width / across, height / up))
    for axis, label, place in ((axes.xaxis, xlabel, (0.5, -17 / height)), (axes.yaxis, ylabel, (-36 / width, 0.5))):
        axis.set_major_locator(MaxNLocator(ticks, steps=[1, 2, 5, 10]))
        axis.set_label_text(label)
        axis.set_label_coords(*place)
    return axes


def legend(figure: Figure, handles: Sequence[Artist], columns: int) -> None:
    """Adds a legend along the figure's top."""
    labels = [str(handle.get_label()) for handle in handles]
    figure.legend(handles, labels, loc="upper center", ncols=columns, frameon=False, borderaxespad=0, columnspacing=1.4)


def curve_family(axes: Axes, x: Array, curves: Array, label: str, colour: str = FAINT) -> Artist:
    """Draws a thin line for each row of `curves`, or the band that they fill if they are many."""
    if len(curves) > MOST_CURVES:
        low, high = curves.min(axis=0), curves.max(axis=0)
        return axes.fill_between(x, low, high, color=colour, alpha=0.35, lw=0, label=f"{label}: range of {len(curves)}")
    lines = LineCollection([np.column_stack([x, curve]) for curve in curves], colors=colour, lw=0.7, label=label)
    return axes.add_collection(lines, autolim=False)


def shortened(name: str, width: float) -> str:
    """The name, with an ellipsis for its middle if it is wider than `width`."""
    letters = max(int(width / LETTER_WIDTH), 3)
    if len(name) <= letters:
        return name
    # Names tend to differ at their ends.
    tail = (letters - 1) // 2
    return f"{name[: letters - 1 - tail]}…{name[-tail:]}"


def name_ticks(axes: Axes, places: Sequence[float], names: Sequence[str], width: float) -> None:
    """Puts as many names as will fit along the x axis, which is `width` long."""
    scale = width / np.ptp(axes.get_xlim())
    label_width = LETTER_WIDTH * min(max(map(len, names)), 6) + 5
    kept, last = [], -math.inf
    for i, place in enumerate(places):
        if (place - last) * scale >= label_width:
            kept.append(i)
            last = place
    ticks = [places[i] for i in kept]
    label_width = (scale * np.diff(ticks)).min(initial=65) - 5
    axes.set_xticks(ticks, [shortened(names[i], label_width + 1e-6) for i in kept], parse_math=False)
