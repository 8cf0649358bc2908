"""How a design's figures moved from round to round."""

import math
from collections import defaultdict
from collections.abc import Sequence

import numpy as np
from matplotlib.artist import Artist
from matplotlib.collections import LineCollection
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from quakespan.designs.outcome import Iterate
from quakespan.report.plots.style import MUTED, WIDTH, blank, panel, shortened, styled
from quakespan.report.plots.utilisation import COLOURS, MARKERS

ROW, PITCH = 138.0, WIDTH / 2
PANEL = 146.0  # its width, which leaves room for a legend on the right


@styled()
def iterations_plot(history: Sequence[Iterate]) -> Figure:
    """A panel for each quantity, and a line for each member. A value that is not finite leaves a gap."""
    panels: dict[tuple[str, str], dict[str, list[tuple[int, float]]]] = defaultdict(lambda: defaultdict(list))
    for row in history:
        value = row.value if math.isfinite(row.value) else math.nan
        panels[row.quantity, row.unit][row.member].append((row.round, value))
    rows, rounds = math.ceil(len(panels) / 2), [row.round for row in history]
    figure = blank(WIDTH, rows * ROW)
    for place, ((quantity, unit), lines) in enumerate(panels.items()):
        box = (36 + PITCH * (place % 2), (rows - 1 - place // 2) * ROW + 30, PANEL, ROW - 50)
        axes = panel(figure, box, "Round", "", ticks=4)
        axes.set_title(quantity[:1].upper() + quantity[1:] + f" ({unit})" * (unit not in ("", "-")), loc="left")
        axes.xaxis.set_major_locator(MaxNLocator(6, integer=True, min_n_ticks=1))
        handles: list[Artist]
        if len(lines) > len(COLOURS):
            handles = [axes.add_collection(LineCollection(list(lines.values()), colors=MUTED, lw=0.5))]
            labels = [f"all {len(lines)}"]
        else:
            handles = [
                axes.plot(*np.array(points).T, color=colour, marker=marker, ms=3.2, mew=0, lw=1)[0]
                for points, colour, marker in zip(lines.values(), COLOURS, MARKERS, strict=False)
            ]
            labels = [shortened(member or "bridge", 44) for member in lines]
        known = [value for points in lines.values() for _, value in points if not math.isnan(value)]
        low, high = min([0.0, *known]), max([0.0, *known])
        axes.set(xlim=(min(rounds) - 0.3, max(rounds) + 0.3), ylim=(1.1 * low, 1.1 * high if high or low else 1))
        axes.legend(handles, labels, loc="upper left", bbox_to_anchor=(1, 1), frameon=False, handlelength=1.2)
    return figure
