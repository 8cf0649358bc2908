"""Axes for values that span decades, and for things that have no value."""

from collections.abc import Sequence

from matplotlib.axes import Axes
from matplotlib.axis import Axis
from matplotlib.ticker import FuncFormatter, LogLocator, MaxNLocator, NullLocator

from quakespan.report.plots.style import RULE
from quakespan.report.text import exponential, trimmed

STRIP_HEIGHT = 0.13  # as a share of the scale's
OVER_STRIP = 3  # the layer of the markers on a strip


def plain_log_ticks(axis: Axis, low: float, high: float, ticks: int) -> None:
    """Puts about `ticks` ticks on a logarithmic axis, as plain numbers. Matplotlib's would be set as mathematics."""
    decades = LogLocator(subs=(1, 2, 5) if high / low < 10 ** (ticks / 3) else (1,), numticks=max(ticks, 4))
    axis.set_major_locator(decades if high / low > 6 else MaxNLocator(min(ticks, 6), steps=[1, 2, 5, 10]))
    axis.set_major_formatter(FuncFormatter(lambda value, _: _tick_label(value)))
    axis.set_minor_locator(NullLocator())


def off_scale_strips(axes: Axes, top: float, labels: Sequence[str]) -> dict[str, float]:
    """Scales y from zero to `top`, adds a strip above that for each label, and returns the strips' levels.

    A strip is for marking things that have no value on the scale. It hides any line that crosses it.
    """
    levels = {label: top * (1 + STRIP_HEIGHT * (i + 0.5)) for i, label in enumerate(labels)}
    ticks = [float(tick) for tick in MaxNLocator(5, steps=[1, 2, 5, 10]).tick_values(0, top) if tick <= 0.97 * top]
    axes.set_yticks([*ticks, *levels.values()], [*map(trimmed, ticks), *levels])
    axes.set_ylim(0, limit := top * (1 + STRIP_HEIGHT * len(labels)))
    if labels:
        axes.axhspan(top, 1.01 * limit, color=RULE, lw=0, clip_on=False, zorder=OVER_STRIP - 0.5)
    return levels


def _tick_label(value: float) -> str:
    return trimmed(value) if 1e-3 <= value < 1e4 else exponential(value).removeprefix("1×")
