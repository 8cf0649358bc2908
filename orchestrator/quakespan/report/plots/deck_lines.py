"""Displacement profiles against one another: a design's, its target, and those of response histories."""

from collections.abc import Mapping
from typing import Any

from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from quakespan.bridge.bridge import Bridge
from quakespan.report.design.profiles import TARGET
from quakespan.report.plots.panels import panels, shared_legend
from quakespan.report.plots.profiles import SIDE_BY_SIDE
from quakespan.report.plots.style import AMBER, BLUE, INK, MUTED, WIDTH, name_ticks, styled
from quakespan.studies.comparison import DESIGN
from quakespan.units import MM, Array

# By the kind of line. Lines often coincide, so each has a mark that can be seen over the others, and in grey.
_LINES: dict[str, dict[str, Any]] = {
    TARGET: {"color": MUTED, "ls": "--", "marker": "x", "ms": 5, "zorder": 3},
    "as-designed": {"color": AMBER, "marker": "s", "ms": 6, "mfc": "none"},
    "as-built": {"color": INK, "ls": ":", "marker": "^", "ms": 6, "mfc": "none"},
    DESIGN: {"color": BLUE, "lw": 1.8, "marker": "o", "ms": 3.5},
}


def along_deck(axes: Axes, bridge: Bridge, top: float) -> None:
    """Sets the x axis to the deck's length, with the supports' names, and the y axis in mm to reach `top`, in m."""
    length = bridge.chainages[-1]
    axes.set(xlim=(-0.04 * length, 1.04 * length), ylim=(0, 1.08 * top / MM or 1.0))
    names = [support.name for support in bridge.supports]
    name_ticks(axes, bridge.chainages, names, axes.get_position().width * WIDTH)


@styled()
def deck_lines_plot(
    bridge: Bridge, lines: Mapping[str, Mapping[str, Array]], labels: Mapping[str, str], top: float = 0.0
) -> Figure:
    """A plot of displacement profiles along the deck.

    `lines` are by panel and kind, in m. `labels` are by kind, and a kind with none is its own label. The panels share a
    scale that reaches `top` at least.
    """
    columns = 2 if len(bridge.supports) <= SIDE_BY_SIDE else 1
    figure, all_axes = panels(list(lines), "", "Displacement (mm)", 110, columns)
    top = max(top, *(float(values.max()) for profiles in lines.values() for values in profiles.values()))
    handles: list[Artist] = []
    for axes, profiles in zip(all_axes, lines.values(), strict=True):
        for kind, values in profiles.items():
            handles += axes.plot(bridge.chainages, values / MM, label=labels.get(kind, kind), **_LINES[kind])
        along_deck(axes, bridge, top)
    shared_legend(figure, handles)
    return figure
