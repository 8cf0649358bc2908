"""A study's variants as marks of their verdicts: a response against a parameter, or one parameter against another."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.ticker import MaxNLocator

from quakespan.report.plots.panels import LEGEND, panels, second_legend, second_legend_height, shared_legend
from quakespan.report.plots.scales import OVER_LEDGE, ledges, plain_decades
from quakespan.report.plots.style import AMBER, GREEN, MUTED, RED, WIDTH, name_ticks, shortened, styled
from quakespan.report.plots.utilisation import COLOURS, HIGHEST
from quakespan.report.study.variants import (
    GOVERNING,
    NO_VERDICT,
    QUALIFIED,
    RESPONSES,
    ParameterAxis,
    Rows,
    VariantTable,
)
from quakespan.units import Array

MISSING, BEYOND = "none", "higher"
FEW_LEVELS, MOST_NAMES = 6, 20  # that each get a tick
DECADES = 100.0  # the spread of a parameter that gets a logarithmic axis

_MARKS: dict[str, dict[str, Any]] = {
    "pass": {"marker": "o", "color": GREEN, "mew": 0},
    QUALIFIED: {"marker": "o", "color": AMBER, "mfc": "white"},
    "fail": {"marker": "x", "color": RED, "mew": 1.2},
    "collapse": {"marker": "v", "color": RED},
    NO_VERDICT: {"marker": "D", "color": AMBER, "mfc": "none"},
    "invalid": {"marker": "s", "color": MUTED, "mfc": "none"},
}


@styled()
def responses_plot(variants: VariantTable, scale: ParameterAxis, rows: Rows) -> Figure:
    """A panel for each response. Lines join the variants that differ in `scale` alone, and `rows` are marked."""
    series = variants.series(scale)
    responses, labels = [RESPONSES[name] for name in variants.responses], [label for label in series if label]
    titles = [own.title + f" ({own.unit})" * bool(own.unit) for own in responses]
    figure, boxes = panels(titles, scale.name, "", 82, 3, LEGEND + second_legend_height(labels), stretch=False)
    lines: list[Artist] = []
    for axes, name in zip(boxes, variants.responses, strict=True):
        lines = _response(axes, variants, name, scale, rows, series)
    _key(figure, variants, rows)
    second_legend(figure, lines, labels)
    return figure


@styled()
def utilisations_plot(variants: VariantTable, scales: Sequence[ParameterAxis], rows: Rows) -> Figure:
    """The governing utilisation alone, with a panel for each of `scales`."""
    figure, boxes = panels([RESPONSES[GOVERNING].title] * len(scales), "parameter", "", 82, 3, stretch=False)
    for axes, scale in zip(boxes, scales, strict=True):
        _response(axes, variants, GOVERNING, scale, rows, {})
    _key(figure, variants, rows)
    return figure


@styled()
def map_plot(variants: VariantTable, across: ParameterAxis, up: ParameterAxis, rows: Rows) -> Figure:
    """A panel for each design method."""
    methods, height = variants.method.categories, 130.0
    titles = [f"Designed by {own}" if own else "Verdicts" for own in methods]
    figure, boxes = panels(titles, across.name, shortened(up.name, height), height, stretch=len(methods) == 1)
    for i, axes in enumerate(boxes):
        own = rows[variants.method.places[rows] == i]
        _marks(axes, variants.standings[own], across.places[own], up.places[own], 1.4)
        _along(axes, across, "x")
        _along(axes, up, "y")
    _key(figure, variants, rows)
    return figure


def _response(
    axes: Axes, variants: VariantTable, name: str, scale: ParameterAxis, rows: Rows, series: Mapping[str, Rows]
) -> list[Artist]:
    """Gives the lines, which break at a variant with no value."""
    values, limited = variants.responses[name], RESPONSES[name].limited
    peak = float(values[np.isfinite(values)].max(initial=float(limited)))
    top = 1.12 * (min(peak, 2 * HIGHEST) if limited else peak) or 1.0
    off = {BEYOND: values > top, MISSING: np.isnan(values)}
    heights = values.copy()
    for label, level in ledges(axes, top, [label for label, own in off.items() if own[rows].any()]).items():
        heights[off[label]] = level
    if limited:
        axes.axhline(1, color=RED, lw=0.9)
    lines: list[Artist] = [
        axes.plot(scale.places[own], values[own], ":" if scale.categories else "-", color=colour, lw=1, label=label)[0]
        for (label, own), colour in zip(series.items(), COLOURS, strict=False)
    ]
    _marks(axes, variants.standings[rows], scale.places[rows], heights[rows])
    _along(axes, scale, "x")
    return lines


def _marks(axes: Axes, standings: Array, x: Array, y: Array, zoom: float = 1.0) -> None:
    size = zoom * float(np.interp(len(x), (30, 150, 1000), (4.2, 2.8, 1.8)))
    for label, look in _MARKS.items():
        if (own := standings == label).any():
            pen = look | {"mew": look.get("mew", 0.9) * size / 4.2}
            axes.plot(x[own], y[own], ls="", ms=size, label=label, clip_on=False, zorder=OVER_LEDGE, **pen)


def _key(figure: Figure, variants: VariantTable, rows: Rows) -> None:
    handles = [Line2D([], [], ls="", ms=5, label=own, **_MARKS[own]) for own in _MARKS if own in variants.standings]
    if len(rows) < len(variants.all):
        handles.append(Line2D([], [], ls="", label=f"{len(rows)} of {len(variants.all)} shown"))
    shared_legend(figure, handles)


def _along(axes: Axes, scale: ParameterAxis, which: str) -> None:
    axis, levels = getattr(axes, f"{which}axis"), scale.levels()
    low, high, width = float(levels[0]), float(levels[-1]), axes.get_position().width * WIDTH
    if which == "x":
        axis.set_label_text(shortened(scale.name, width + 30))
    if scale.categories:
        axes.set(**{f"{which}lim": (low - 0.5, high + 0.5)})
        if which == "x":
            name_ticks(axes, levels.tolist(), scale.categories, width)
        else:
            kept = levels[:: -(-len(levels) // MOST_NAMES)]
            axes.set_yticks(kept, [shortened(scale.label(own), 34) for own in kept], parse_math=False)
    elif low > 0 and high / low >= DECADES and np.median(levels) < high / 5:
        margin = (high / low) ** 0.06
        axes.set(**{f"{which}scale": "log", f"{which}lim": (low / margin, high * margin)})
        plain_decades(axis, low, high, 4)
    else:
        margin = 0.06 * (high - low) or 0.1 * abs(low) or 1.0
        axes.set(**{f"{which}lim": (low - margin, high + margin)})
        letters = max(len(scale.label(own)) for own in (low, high))
        if len(levels) <= FEW_LEVELS and np.diff(levels).min(initial=np.inf) * width > 6 * letters * (high - low):
            axis.set_ticks(levels, [scale.label(own) for own in levels])
        else:
            whole = bool((levels % 1 == 0).all())
            axis.set_major_locator(MaxNLocator(3 if high >= 1e4 else 5, steps=[1, 2, 5, 10], integer=whole))
