"""Hysteresis loops of columns."""

from collections.abc import Sequence

import numpy as np
from matplotlib.figure import Figure
from matplotlib.ticker import NullFormatter

from quakespan.analysis.response import Response
from quakespan.report.plots.style import BLUE, WIDTH, blank, panel, shortened, styled
from quakespan.units import MM

MOST_PIERS = 3


def most_demanded_columns(response: Response) -> list[str]:
    """The columns whose hinges go furthest towards their capacity, or else towards yield, in the deck's order."""
    columns = response.structure.columns

    def demand(name: str) -> tuple[float, float]:
        states = [response.hinges[name, end] for end in columns[name].hinges]
        # A hinge with no known capacity comes first once it yields.
        shares = (state.plastic_rotation / np.nan_to_num(state.plastic_capacity, nan=1e-9) for state in states)
        demands = ((share.max(), state.elastic_share.max()) for share, state in zip(shares, states, strict=True))
        return max(demands, default=(0.0, 0.0))

    chosen = sorted(columns, key=demand, reverse=True)[:MOST_PIERS]
    return [name for name in columns if name in chosen]


@styled()
def hysteresis_plot(response: Response, piers: Sequence[str]) -> Figure:
    """Base shear against drift: a panel for each column, and a row for each of its own axes, at one scale."""
    figure, pitch = blank(WIDTH, 300), (WIDTH - 42) / len(piers)
    for axis, bottom in (("x", 178), ("y", 28)):
        drifts = np.array([response.seismic(name, f"drift_{axis}") for name in piers]) / MM
        shears = np.array([response.total(name, f"shear_{axis}") for name in piers])
        across, up = (1.08 * max(np.abs(values).max(), 1e-3) for values in (drifts, shears))
        for i, name in enumerate(piers):
            box = (50 + i * pitch, bottom, pitch - 14, 106)
            axes = panel(figure, box, f"Drift along {axis} (mm)", "" if i else f"Shear along {axis} (kN)")
            axes.plot(drifts[i], shears[i], color=BLUE, lw=0.6)
            column = response.structure.columns[name]
            title = ", ".join(filter(None, (column.support, column.label)))
            axes.set(title=shortened(title, 0.8 * box[2]), xlim=(-across, across), ylim=(-up, up))
            if i:
                axes.yaxis.set_major_formatter(NullFormatter())
    return figure
