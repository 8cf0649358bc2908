"""A pushover along the bridge: when each pier's hinges form, and how far the deck moves."""

from collections.abc import Sequence
from itertools import cycle

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from quakespan.bridge.bridge import Bridge
from quakespan.evaluate.pushover.comparison import MethodComparison
from quakespan.report.plots import style
from quakespan.report.plots.deck_lines import along_deck
from quakespan.report.plots.panels import panels, shared_legend
from quakespan.report.plots.profiles import SIDE_BY_SIDE
from quakespan.report.plots.style import AMBER, BLUE, GREEN, INK, RED, WIDTH, blank, legend, panel, styled
from quakespan.report.pushover.capacity_plots import COLOURS, MARKS, SHORT, mark_stage
from quakespan.report.pushover.curves import DeckShape, LabelledCurve
from quakespan.report.pushover.method_errors import NAMES
from quakespan.units import MM

# Methods often coincide, so each has a line and a mark that can be seen over the others.
METHOD_LINES = {"annex-h": ("s-", AMBER), "n2": ("o-", BLUE), "mpa": ("+--", GREEN), "irsa": ("x:", RED)}


@styled()
def sequence_plot(bridge: Bridge, curves: Sequence[LabelledCurve]) -> Figure:
    """A plot of the reference displacement at which each hinge reaches each stage.

    The hinges of one pier stand side by side.
    """
    columns = 2 if len(bridge.supports) <= SIDE_BY_SIDE else 1
    height = 125 if len(curves) <= 2 * columns else 110 if len(curves) <= 4 * columns else 68
    figure, all_axes = panels([labelled.label for labelled in curves], "", "Reference (mm)", height, columns)
    chainages = dict(zip((support.name for support in bridge.supports), bridge.chainages, strict=True))
    places: dict[str, list[str]] = {}
    for member, place in sorted({event[:2] for labelled in curves for event in labelled.curve.events}):
        places.setdefault(member, []).append(place)
    pitch = min(0.014 * columns * bridge.chainages[-1], 0.7 * min(bridge.deck.spans_m) / max(map(len, places.values())))
    x = {
        (member, place): chainages[member] + pitch * (i - (len(hinges) - 1) / 2)
        for member, hinges in places.items()
        for i, place in enumerate(hinges)
    }
    handles: list[Artist] = []
    for axes, labelled in zip(all_axes, curves, strict=True):
        events, target = labelled.curve.events, labelled.curve.target
        for stage in MARKS:
            handles += mark_stage(axes, stage, [(x[e[:2]], e.displacement / MM) for e in events if e.stage == stage])
        if target is not None:
            axes.axhspan(0, target / MM, color=BLUE, alpha=0.08, lw=0)
            handles.append(axes.axhline(target / MM, color=INK, lw=0.9, label="target"))
        if not labelled.target_point:
            handles.append(axes.axhline(labelled.end / MM, color=INK, lw=0.9, ls="--", label=SHORT))
        along_deck(axes, bridge, max(target or labelled.end, *(event.displacement for event in events)))
    shared_legend(figure, handles, [*MARKS, "target", SHORT])
    return figure


def _deck_panel(bridge: Bridge, axis: int, legend_rows: int, top: float) -> tuple[Figure, Axes]:
    figure = blank(WIDTH, 170 + 12 * legend_rows)
    axes = panel(figure, (52, 16, WIDTH - 60, 144), "", f"{'Across' if axis else 'Along'} the deck (mm)")
    along_deck(axes, bridge, top)
    return figure, axes


@styled()
def deck_shapes_plot(bridge: Bridge, axis: int, shapes: Sequence[DeckShape]) -> Figure:
    labels = [f"{shape.label} (fell short)" if shape.short else shape.label for shape in shapes]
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
    """A plot of each pushover method's displacement profile against that of the response histories.

    A method that fell short has no line, and nor have histories that lack a mean.
    """
    runs, mean, x = comparison.histories.profiles, comparison.histories.mean, bridge.chainages
    reached = (profile for profile in comparison.profiles if np.isfinite(profile.displacements).all())
    profiles = [profile for profile in reached if not profile.pattern]
    peaks = (float(profile.displacements.max()) for profile in profiles)
    top = max([0.0 if mean is None else float(runs.max()), *peaks])
    figure, axes = _deck_panel(bridge, axis, 1, top)
    handles: list[Artist] = []
    if mean is not None:
        handles += axes.plot(x, mean / MM, color=INK, lw=2.4, label="history: mean")
        if len(runs) > 1:
            band = runs.min(axis=0) / MM, runs.max(axis=0) / MM
            handles.append(axes.fill_between(x, *band, color=style.FAINT, alpha=0.35, lw=0, label="least to greatest"))
    for profile in profiles:
        (line, colour), label = METHOD_LINES[profile.method], NAMES[profile.method]
        handles += axes.plot(x, profile.displacements / MM, line, color=colour, ms=6, mfc="none", label=label)
    legend(figure, handles, max(len(handles), 1))
    return figure
