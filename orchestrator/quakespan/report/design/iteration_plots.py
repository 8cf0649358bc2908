"""Plots of how a design's values changed from round to round."""

import math
from collections import defaultdict
from collections.abc import Sequence

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from quakespan.designs.outcome import CaseKey, IterationValue
from quakespan.report.plots.style import INK, MUTED, WIDTH, blank, panel, shortened, styled
from quakespan.report.plots.utilisation import COLOURS, MARKERS

ROW, PITCH = 138.0, WIDTH / 2
PANEL = 146.0  # its width, which leaves room for a legend on the right
MANY_ROUNDS = 25  # whose marks would hide the line

Lines = dict[str, list[tuple[int, float]]]  # by member


@styled()
def iterations_plot(history: Sequence[IterationValue]) -> Figure:
    """A panel for each quantity, and a line for each member. A value that is not finite leaves a gap."""
    panels = _panels(history)
    rows = math.ceil(len(panels) / 2)
    figure = blank(WIDTH, rows * ROW)
    for place, (title, lines) in enumerate(panels.items()):
        box = (36 + PITCH * (place % 2), (rows - 1 - place // 2) * ROW + 30, PANEL, ROW - 50)
        axes = panel(figure, box, "Round", "", ticks=4)
        legend = _draw(axes, title, lines, COLOURS)
        axes.legend(*legend, loc="upper left", bbox_to_anchor=(1, 1), frameon=False, handlelength=1.2)
    return figure


@styled()
def case_plot(case: CaseKey, history: Sequence[IterationValue]) -> Figure:
    """The plot of one design case's rounds. Each panel shows either the bridge alone or the same piers."""
    panels, pitch, row = _panels(history), WIDTH / 3, ROW - 26
    rows, legend = math.ceil(len(panels) / 3), None
    figure = blank(WIDTH, rows * row + 28)
    figure.text(0, 1, shortened(f"Along {case}", WIDTH / 1.3), va="top", weight="bold", size=9.5)
    for place, (title, lines) in enumerate(panels.items()):
        box = (38 + pitch * (place % 3), (rows - 1 - place // 3) * row + 28, pitch - 46, row - 48)
        of_piers = any(lines)
        drawn = _draw(panel(figure, box, "Round", "", ticks=4), title, lines, COLOURS if of_piers else (INK,))
        legend = drawn if of_piers else legend
    if legend:
        figure.legend(*legend, loc="upper right", bbox_to_anchor=(1, 1 - 8 / (rows * row)), ncols=7, frameon=False)
    return figure


def _panels(history: Sequence[IterationValue]) -> dict[str, Lines]:
    """The lines of each panel, by its title."""
    panels: dict[str, Lines] = defaultdict(lambda: defaultdict(list))
    for row in history:
        title = row.quantity[:1].upper() + row.quantity[1:] + ("" if row.unit in ("", "-") else f" ({row.unit})")
        panels[title][row.member].append((row.round, row.value if math.isfinite(row.value) else math.nan))
    return panels


def _draw(axes: Axes, title: str, lines: Lines, colours: Sequence[str]) -> tuple[list[Artist], list[str]]:
    """Draws one panel, and returns the handles and the labels of its legend."""
    rounds = [number for points in lines.values() for number, _ in points]
    known = [value for points in lines.values() for _, value in points if not math.isnan(value)]
    low, high, margin = min([0.0, *known]), max([0.0, *known]), max(0.3, 0.02 * max(rounds))
    axes.set_title(title, loc="left")
    axes.xaxis.set_major_locator(MaxNLocator(6, integer=True, steps=[1, 2, 5, 10], min_n_ticks=1))
    axes.set(xlim=(min(rounds) - margin, max(rounds) + margin), ylim=(1.1 * low, 1.1 * high if high or low else 1))
    if len(lines) > len(colours):
        if len(set(rounds)) == 1:  # a line of one point would not show
            return [*axes.plot(rounds[:1] * len(known), known, ".", color=MUTED)], [f"all {len(lines)}"]
        return [axes.add_collection(LineCollection(list(lines.values()), colors=MUTED, lw=0.5))], [f"all {len(lines)}"]
    size = 3.2 if max(rounds) <= MANY_ROUNDS else 1.8
    handles: list[Artist] = [
        axes.plot(*np.array(points).T, color=colour, marker=marker, ms=size, mew=0, lw=1)[0]
        for points, colour, marker in zip(lines.values(), colours, MARKERS, strict=False)
    ]
    return handles, [shortened(member or "bridge", 44) for member in lines]
