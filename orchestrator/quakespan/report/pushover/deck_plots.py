"""A pushover along the bridge: when each pier's hinges form, and how far the deck moves."""

from collections.abc import Sequence
from itertools import cycle

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from quakespan.bridge.bridge import Bridge
from quakespan.evaluate.pushover.comparison import MethodComparison
from quakespan.report.plots.deck_lines import along_deck
from quakespan.report.plots.panels import panels, shared_legend
from quakespan.report.plots.profiles import SIDE_BY_SIDE
from quakespan.report.plots.style import (
    AMBER,
    BLUE,
    FAINT,
    GREEN,
    INK,
    RED,
    WIDTH,
    blank,
    legend,
    panel,
    styled,
)
from quakespan.report.pushover.capacity_plots import COLOURS, MARKS, SHORT, mark_stage
from quakespan.report.pushover.curves import DeckShape, LabelledCurve
from quakespan.report.pushover.method_errors import NAMES
from quakespan.units import MM

# Methods often coincide, so each has a line and a mark that can be seen over the others.
METHOD_LINES = {"annex-h": ("s-", AMBER), "n2": ("o-", BLUE), "mpa": ("+--", GREEN), "irsa": ("x:", RED)}


@styled()
def sequence_plot(bridge: Bridge, curves: Sequence[LabelledCurve]) -> Figure:
    """The hinges of one pier stand side by side."""
    columns = 2 if len(bridge.supports) <= SIDE_BY_SIDE else 1
    height = 125 if len(curves) <= 2 * columns else 110 if len(curves) <= 4 * columns else 68
    figure, boxes = panels([own.label for own in curves], "", "Reference (mm)", height, columns)
    at = dict(zip((own.name for own in bridge.supports), bridge.chainages, strict=True))
    places: dict[str, list[str]] = {}
    for member, place in sorted({event[:2] for own in curves for event in own.curve.events}):
        places.setdefault(member, []).append(place)
    pitch = min(0.014 * columns * bridge.chainages[-1], 0.7 * min(bridge.deck.spans_m) / max(map(len, places.values())))
    x = {(m, p): at[m] + pitch * (i - (len(own) - 1) / 2) for m, own in places.items() for i, p in enumerate(own)}
    handles: list[Artist] = []
    for axes, shown in zip(boxes, curves, strict=True):
        events, target = shown.curve.events, shown.curve.target
        for stage in MARKS:
            handles += mark_stage(axes, stage, [(x[e[:2]], e.displacement / MM) for e in events if e.stage == stage])
        if target is not None:
            axes.axhspan(0, target / MM, color=BLUE, alpha=0.08, lw=0)
            handles.append(axes.axhline(target / MM, color=INK, lw=0.9, label="target"))
        if not shown.target_point:
            handles.append(axes.axhline(shown.end / MM, color=INK, lw=0.9, ls="--", label=SHORT))
        along_deck(axes, bridge, max(target or shown.end, *(event.displacement for event in events)))
    shared_legend(figure, handles, [*MARKS, "target", SHORT])
    return figure


def _deck_panel(bridge: Bridge, axis: int, legend_rows: int, top: float) -> tuple[Figure, Axes]:
    figure = blank(WIDTH, 170 + 12 * legend_rows)
    axes = panel(figure, (52, 16, WIDTH - 60, 144), "", f"{('Along', 'Across')[axis]} the deck (mm)")
    along_deck(axes, bridge, top)
    return figure, axes


@styled()
def deck_shapes_plot(bridge: Bridge, axis: int, shapes: Sequence[DeckShape]) -> Figure:
    labels = [shape.label + " (fell short)" * shape.short for shape in shapes]
    columns = min(len(shapes), max(95 // (max(map(len, labels)) + 8), 1))
    top = max(float(shape.displacements.max()) for shape in shapes)
    figure, axes = _deck_panel(bridge, axis, -(-len(shapes) // columns), top)
    handles: list[Artist] = []
    for shape, label, colour, mark in zip(shapes, labels, cycle(COLOURS), cycle("os^vD")):
        line = "--" if shape.short else "-"
        handles += axes.plot(bridge.chainages, shape.displacements / MM, mark + line, color=colour, ms=3.5, label=label)
    legend(figure, handles, columns)
    return figure


@styled()
def comparison_plot(bridge: Bridge, axis: int, comparison: MethodComparison) -> Figure:
    """A method that fell short has no line, and nor have histories that lack a mean."""
    runs, mean, x = comparison.histories.profiles, comparison.histories.mean, bridge.chainages
    methods = [own for own in comparison.profiles if not own.pattern and np.isfinite(own.displacements).all()]
    top = max([0.0 if mean is None else float(runs.max()), *(float(own.displacements.max()) for own in methods)])
    figure, axes = _deck_panel(bridge, axis, 1, top)
    handles: list[Artist] = []
    if mean is not None:
        handles += axes.plot(x, mean / MM, color=INK, lw=2.4, label="history: mean")
        if len(runs) > 1:
            low, high = runs.min(axis=0) / MM, runs.max(axis=0) / MM
            handles.append(axes.fill_between(x, low, high, color=FAINT, alpha=0.35, lw=0, label="least to greatest"))
    for own in methods:
        (line, colour), label = METHOD_LINES[own.method], NAMES[own.method]
        handles += axes.plot(x, own.displacements / MM, line, color=colour, ms=6, mfc="none", label=label)
    legend(figure, handles, max(len(handles), 1))
    return figure
