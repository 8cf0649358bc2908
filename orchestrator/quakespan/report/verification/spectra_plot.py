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
    """A panel for each component, all at one scale of acceleration."""
    figure, width = blank(WIDTH, 190), (WIDTH - 54 + GAP) / len(by_axis) - GAP
    longest = max(own.component.shapes.period for bounds in by_axis[:2] for own in bounds)
    handles: list[Artist] = []
    for axis, bounds in enumerate(by_axis):
        label = "" if axis else "Spectral acceleration (m/s²)"
        axes = panel(figure, (48 + axis * (width + GAP), 28, width, 126), "Period (s)", label)
        reach = max(3.0, 1.3 * longest) if axis < 2 else max(1.0, 1.3 * bounds[0].component.shapes.period)
        drawn = _spectra(axes, bounds, reach)
        handles = handles or drawn
        factors = ", ".join(dict.fromkeys(fixed(own.q, 2) for own in bounds))
        axes.set_title(f"Along {'xyz'[axis]}, " + ("isolated" if bounds[0].component.isolated else f"q = {factors}"))
    top = 1.25 * max(axes.dataLim.y1 for axes in figure.axes)
    for axes in figure.axes:
        axes.set_ylim(0, top)
    for label, size, fill in (("main mode", 5, INK), ("other modes", 3.5, "white")):
        handles.append(Line2D([], [], ls="none", marker="o", ms=size, color=INK, mfc=fill, label=label))
    legend(figure, handles, len(handles))
    return figure


def _spectra(axes: Axes, bounds: Sequence[ComponentSpectrum], reach: float) -> list[Artist]:
    spectra = bounds[0].component.spectra
    corners = [period for own in spectra for period in (own.tb, own.tc, own.td) if period < reach]
    periods = np.union1d(np.linspace(0, reach, 160), corners)
    elastic = np.max([own.elastic(periods) for own in spectra], axis=0)
    handles: list[Artist] = [*axes.plot(periods, elastic, color=MUTED, lw=0.9, ls="--", label="elastic, 5 %")]
    for row, (own, colour) in enumerate(zip(bounds, (BLUE, AMBER), strict=False)):
        shapes, accelerations = own.component.shapes, own.accelerations
        label = "design" + f", {own.bound} bound" * (len(bounds) > 1)
        handles += axes.plot(periods, own.curve(periods), color=colour, label=label)
        axes.plot(shapes.periods[own.modes], accelerations[own.modes], "o", color=colour, ms=3.5, mfc="white")
        axes.plot(shapes.period, accelerations[shapes.main], "o", color=colour, ms=5, label="main mode")
        text = f"T = {number(shapes.period, 3)} s"
        axes.text(0.98, 0.93 - 0.08 * row, text, transform=axes.transAxes, ha="right", color=colour)
    axes.set_xlim(0, reach)
    return handles
