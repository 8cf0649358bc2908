"""Shear strength by each model, over a pier's capacity curve."""

from collections.abc import Sequence

import numpy as np
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from quakespan.report.drawings.sheet import THIN, Pen, Sheet
from quakespan.report.plots.style import AMBER, BLUE, GREEN, INK, MUTED, RED, RULE, WIDTH, legend, shortened, styled
from quakespan.report.text import trimmed
from quakespan.sections.shear_strength import MODELS, ShearComparison

PENS = {
    "ec2": Pen(RED, 1.0, dashes=(0, (1.5, 1.5))),
    "ec8_3": Pen(BLUE, 1.0),
    "ucsd": Pen(GREEN, 1.0, dashes=(0, (6, 2))),
    "ucsd_revised": Pen(AMBER, 1.0, dashes=(0, (6, 2, 1.5, 2))),
}
CAPACITY, GRID = Pen(INK, 1.6, layer=3), Pen(RULE, 0.5, layer=1)
HEIGHT, BOTTOM, PANEL_HEIGHT = 178, 28, 116


@styled()
def shear_plot(panels: Sequence[tuple[str, ShearComparison]]) -> Figure:
    """A plot of shear strengths against ductility, with a panel for each title and comparison.

    It is drawn on a sheet, since matplotlib's axes would take several times as long.
    """
    sheet, pitch = Sheet(WIDTH, HEIGHT), (WIDTH - 14) / max(len(panels), 2)
    start = 14 + (WIDTH - 14 - pitch * len(panels)) / 2
    for i, (title, comparison) in enumerate(panels):
        _panel(sheet, start + i * pitch + 32, pitch - 40, title, comparison)
    sheet.text(start - 6, BOTTOM + PANEL_HEIGHT / 2, "Shear (kN)", rotation=90, va="center")
    figure = sheet.finish()
    pens = {"Capacity curve": CAPACITY} | {MODELS[model]: pen for model, pen in PENS.items()}
    legend(figure, [pen.legend_entry(label) for label, pen in pens.items()], len(pens))
    return figure


def _panel(sheet: Sheet, left: float, width: float, title: str, comparison: ShearComparison) -> None:
    mu, reached = comparison.ductility, np.isfinite(comparison.flexure)
    last = 1.05 * mu[reached][-1]
    top = 1.05 * max(comparison.flexure[reached].max(), *(values.max() for values in comparison.strengths.values()))
    origin, scale = np.array([left, BOTTOM]), np.array([width / last, PANEL_HEIGHT / top])
    for axis, end in enumerate((last, top)):
        for tick in (tick for tick in MaxNLocator(4, steps=[1, 2, 5, 10]).tick_values(0, end) if 0 <= tick <= end):
            x, y = origin + scale * tick * np.eye(2)[axis]
            sheet.draw(GRID if tick else THIN, [(x, y), (x + width, y) if axis else (x, y + PANEL_HEIGHT)])
            place = (x - 4, y - 2.5) if axis else (x, y - 10)
            sheet.text(*place, trimmed(tick), "right" if axis else "center", color=MUTED, size=7.5)
    sheet.draw(CAPACITY, origin + scale * np.column_stack([mu, comparison.flexure])[reached])
    shown = np.append(mu[mu < last], last)
    for model, pen in PENS.items():
        sheet.draw(pen, origin + scale * np.column_stack([shown, np.interp(shown, mu, comparison.strengths[model])]))
        if (failure := comparison.prediction(model)).mode != "flexure":
            x, y = origin + scale * (failure.ductility, failure.force)
            sheet.marks([(x, y)], marker="o", markersize=4.5, color=pen.colour)
    sheet.text(left + width / 2, BOTTOM + PANEL_HEIGHT + 6, shortened(title, 0.9 * width), weight="bold")
    sheet.text(left + width / 2, 5, "Displacement ductility")
