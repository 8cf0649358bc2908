"""The elastic and the design spectrum of each component, with the modes on them."""

from collections.abc import Sequence

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from quakespan.report.plots.style import AMBER, BLUE, INK, MUTED, WIDTH, blank, legend, panel, styled
from quakespan.report.text import fixed, number
from quakespan.report.verification.spectral_accelerations import ComponentSpectrum

GAP = 26.0


@styled()
def design_spectra_plot(by_axis: Sequence[Sequence[ComponentSpectrum]]) -> Figure:
    """A plot of the spectra, with a panel for each component. All have the same scale of acceleration."""
    figure, width = blank(WIDTH, 190), (WIDTH - 54 + GAP) / len(by_axis) - GAP
    longest = max(spectrum.component.shapes.period for bounds in by_axis[:2] for spectrum in bounds)
    handles: list[Artist] = []
    for axis, bounds in enumerate(by_axis):
        label = "" if axis else "Spectral acceleration (m/s²)"
        axes = panel(figure, (48 + axis * (width + GAP), 28, width, 126), "Period (s)", label)
        last_period = max(3.0, 1.3 * longest) if axis < 2 else max(1.0, 1.3 * bounds[0].component.shapes.period)
        drawn = _draw_spectra(axes, bounds, last_period)
        handles = handles or drawn
        factors = ", ".join(dict.fromkeys(fixed(spectrum.q, 2) for spectrum in bounds))
        axes.set_title(f"Along {'xyz'[axis]}, " + ("isolated" if bounds[0].component.isolated else f"q = {factors}"))
    top = 1.25 * max(axes.dataLim.y1 for axes in figure.axes)
    for axes in figure.axes:
        axes.set_ylim(0, top)
    for label, size, fill in (("main mode", 5, INK), ("other modes", 3.5, "white")):
        handles.append(Line2D([], [], ls="none", marker="o", ms=size, color=INK, mfc=fill, label=label))
    legend(figure, handles, len(handles))
    return figure


def _draw_spectra(axes: Axes, bounds: Sequence[ComponentSpectrum], last_period: float) -> list[Artist]:
    spectra = bounds[0].component.spectra
    corners = [period for spectrum in spectra for period in (spectrum.tb, spectrum.tc, spectrum.td)]
    periods = np.union1d(np.linspace(0, last_period, 160), [period for period in corners if period < last_period])
    elastic = np.max([spectrum.elastic(periods) for spectrum in spectra], axis=0)
    handles: list[Artist] = [*axes.plot(periods, elastic, color=MUTED, lw=0.9, ls="--", label="elastic, 5 %")]
    for row, (design, colour) in enumerate(zip(bounds, (BLUE, AMBER), strict=False)):
        shapes, accelerations = design.component.shapes, design.accelerations
        label = f"design, {design.bound} bound" if len(bounds) > 1 else "design"
        handles += axes.plot(periods, design.curve(periods), color=colour, label=label)
        axes.plot(shapes.periods[design.modes], accelerations[design.modes], "o", color=colour, ms=3.5, mfc="white")
        axes.plot(shapes.period, accelerations[shapes.main], "o", color=colour, ms=5, label="main mode")
        text = f"T = {number(shapes.period, 3)} s"
        axes.text(0.98, 0.93 - 0.08 * row, text, transform=axes.transAxes, ha="right", color=colour)
    axes.set_xlim(0, last_period)
    return handles
