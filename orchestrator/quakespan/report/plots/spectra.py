"""A set's spectra against the one that it has to reach."""

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from quakespan.ec8.action.spectra import Spectrum
from quakespan.ec8.action.time_histories import VERTICAL_MARGIN
from quakespan.motions.record import RecordSet
from quakespan.motions.scaling import Scaling
from quakespan.motions.spectra import vertical_spectrum
from quakespan.report.plots.style import BLUE, INK, MUTED, RED, WIDTH, blank, curve_family, legend, panel, styled
from quakespan.report.text import number, trimmed
from quakespan.units import Array, G

RANGE_FACTOR = 1.6  # how far the vertical spectra are drawn beyond each end of their range


@styled()
def spectra_plot(scaling: Scaling, fundamental: float | None) -> Figure:
    """A plot of a set's SRSS spectra against the required one.

    `fundamental` is None for a set that serves several bridges, which have no single period.
    """
    figure, periods = blank(WIDTH, 215), scaling.periods
    axes = panel(figure, (48, 28, WIDTH - 56, 165), "Period (s)", "Spectral acceleration, 5 % (g)", ticks=7)
    labels = ("motions, SRSS", f"{trimmed(scaling.margin)} × elastic spectrum")
    handles = _draw_set(axes, periods, scaling.srss, scaling.required, scaling.period_range, labels)
    index = abs(periods - scaling.governing_period).argmin()
    governing = periods[index], scaling.srss[:, index].mean() / G
    handles += axes.plot(*governing, "o", color=INK, mfc="white", ms=4.5, label="governs")
    if fundamental is not None:
        _mark_period(axes, fundamental, "T₁")
    legend(figure, handles, len(handles))
    return figure


@styled()
def vertical_spectra_plot(records: RecordSet, scaling: Scaling, target: Spectrum, dominant: float) -> Figure:
    """A plot of the vertical spectra of a set whose vertical components were compared with `target`."""
    assert scaling.vertical_range is not None
    low, high = scaling.vertical_range
    shortest, longest = low / RANGE_FACTOR, high * RANGE_FACTOR
    corners = [period for period in (target.tb, target.tc, target.td) if shortest < period < longest]
    periods = np.union1d(np.geomspace(shortest, longest, 80), corners)
    scaled = zip(records.motions, scaling.vertical_factors, strict=True)
    spectra = np.array([factor * vertical_spectrum(motion, periods) for motion, factor in scaled if motion.z])
    figure, required = blank(WIDTH, 180), VERTICAL_MARGIN * target.elastic(periods)
    axes = panel(figure, (48, 28, WIDTH - 56, 130), "Period (s)", "Vertical, 5 % (g)", ticks=7)
    labels = ("vertical components", f"{trimmed(VERTICAL_MARGIN)} × vertical elastic spectrum")
    handles = _draw_set(axes, periods, spectra, required, (low, high), labels)
    _mark_period(axes, dominant, "Tᵥ")
    legend(figure, handles, len(handles))
    return figure


def _draw_set(
    axes: Axes, periods: Array, spectra: Array, required: Array, span: tuple[float, float], labels: tuple[str, str]
) -> list[Artist]:
    handles = [
        curve_family(axes, periods, spectra / G, labels[0]),
        *axes.plot(periods, spectra.mean(axis=0) / G, color=BLUE, lw=1.8, label="their mean"),
        *axes.plot(periods, required / G, color=RED, ls="--", label=labels[1]),
        axes.axvspan(*span, color=BLUE, alpha=0.07, lw=0, label="scaling range"),
    ]
    axes.set(xlim=(0, periods[-1]), ylim=(0, 1.08 * max(spectra.max(), required.max()) / G))
    return handles


def _mark_period(axes: Axes, period: float, symbol: str) -> None:
    axes.axvline(period, color=MUTED, lw=0.6)
    label = f"{symbol} = {number(period, 3)} s"
    axes.text(period + 0.008 * axes.get_xlim()[1], 0.95, label, transform=axes.get_xaxis_transform())
