"""Axes for values that span decades, and for things that have no value."""

from collections.abc import Sequence

from matplotlib.axes import Axes
from matplotlib.axis import Axis
from matplotlib.ticker import FuncFormatter, LogLocator, MaxNLocator, NullLocator

from quakespan.report.plots.style import RULE
from quakespan.report.text import exponential, trimmed

LEDGE = 0.13  # its height, as a share of the scale's
OVER_LEDGE = 3  # the layer of what stands on one


def plain_decades(axis: Axis, low: float, high: float, ticks: int) -> None:
    """About so many on a logarithmic axis, as plain numbers: its own would be set as mathematics."""
    decades = LogLocator(subs=(1, 2, 5) if high / low < 10 ** (ticks / 3) else (1,), numticks=max(ticks, 4))
    axis.set_major_locator(decades if high / low > 6 else MaxNLocator(min(ticks, 6), steps=[1, 2, 5, 10]))
    axis.set_major_formatter(FuncFormatter(lambda value, _: _brief(value)))
    axis.set_minor_locator(NullLocator())


def ledges(axes: Axes, top: float, labels: Sequence[str]) -> dict[str, float]:
    """Scales y from zero to `top`, and gives the level of a strip above that for each label. They hide any line."""
    levels = {label: top * (1 + LEDGE * (i + 0.5)) for i, label in enumerate(labels)}
    ticks = [float(own) for own in MaxNLocator(5, steps=[1, 2, 5, 10]).tick_values(0, top) if own <= 0.97 * top]
    axes.set_yticks([*ticks, *levels.values()], [*map(trimmed, ticks), *levels])
    axes.set_ylim(0, limit := top * (1 + LEDGE * len(labels)))
    if labels:
        axes.axhspan(top, 1.01 * limit, color=RULE, lw=0, clip_on=False, zorder=OVER_LEDGE - 0.5)
    return levels


def _brief(value: float) -> str:
    return trimmed(value) if 1e-3 <= value < 1e4 else exponential(value).removeprefix("1×")
