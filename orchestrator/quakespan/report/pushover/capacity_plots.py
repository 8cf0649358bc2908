"""Capacity curves: base shear against displacement, and the equivalent oscillator against the demand spectra."""

from collections.abc import Callable, Sequence
from itertools import cycle

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from quakespan.analysis.history.damage import Stage
from quakespan.analysis.pushover.curves import INTENSITIES, CapacityCurve, at_state, first_reaching
from quakespan.report.plots.panels import panels, shared_legend
from quakespan.report.plots.style import AMBER, BLUE, GREEN, INK, MUTED, RED, styled
from quakespan.report.pushover.curves import LabelledCurve
from quakespan.report.text import number
from quakespan.units import MM, Array, G

COLOURS = (BLUE, "#7b4fa3", "#1b8a94", "#8a5a2b", "#c2508f", MUTED)  # of curves; none is a stage's
MARKS: dict[Stage, tuple[str, str]] = {"yield": ("o", GREEN), "spalling": ("s", AMBER), "ultimate": ("^", RED)}
SHORT, MISSED = "end, short of the target", "missed target"
INTENSITY_COLOURS = (GREEN, RED, AMBER, "#7b4fa3")
PAST_TARGET = 2.0  # a curve's panel ends at no more than this multiple of its target
PERIODS = np.geomspace(0.01, 10.0, 160)


def mark_stage(axes: Axes, stage: Stage, points: Sequence[tuple[float, float]]) -> list[Artist]:
    if not points:
        return []
    shape, colour = MARKS[stage]
    return [*axes.plot(*np.transpose(points), shape, ms=4.2, mfc="white", mec=colour, mew=1.1, label=stage, zorder=4)]


@styled()
def capacity_plot(curves: Sequence[LabelledCurve]) -> Figure:
    """A plot of each capacity curve around its target.

    If that leaves any part out, a last panel has all the curves to their ends.
    """
    titles, height = [labelled.label for labelled in curves], 135 if len(curves) < 4 else 105
    if cut_short := any(_displacement_limit(labelled) < labelled.end for labelled in curves):
        titles.append("The whole pushes" if len(curves) > 1 else "The whole push")
    figure, all_axes = panels(titles, "Reference displacement (mm)", "Base shear (kN)", height)
    handles: list[Artist] = []
    for axes, labelled, colour in zip(all_axes, curves, COLOURS, strict=False):
        handles += _draw_curve(axes, labelled, colour) + _frame_target(axes, labelled)
        axes.title.set_color(colour)
    if cut_short:
        for labelled, colour in zip(curves, COLOURS, strict=False):
            _draw_curve(all_axes[-1], labelled, colour)
        all_axes[-1].set_xlim(0, 1.04 * max(labelled.end for labelled in curves) / MM)
        all_axes[-1].set_ylim(0, 1.12 * max(labelled.curve.shear.max() for labelled in curves))
    shared_legend(figure, handles, [*MARKS, "idealised", "target", SHORT, MISSED])
    return figure


def _displacement_limit(labelled: LabelledCurve) -> float:
    target = labelled.curve.target
    return min(PAST_TARGET * target, 1.08 * max(labelled.end, target)) if target else 1.08 * labelled.end


def _frame_target(axes: Axes, labelled: LabelledCurve) -> list[Artist]:
    curve, target, reached = labelled.curve, labelled.curve.target, bool(labelled.target_point)
    x_limit = _displacement_limit(labelled)
    top = 1.12 * _peak_up_to(curve.displacement, curve.shear, x_limit) or 1.0
    axes.set(xlim=(0, x_limit / MM or 1.0), ylim=(0, top))
    handles: list[Artist] = []
    if target:
        handles.append(axes.axvline(target / MM, color=INK, lw=0.7, ls=":", label="" if reached else MISSED))
        gap, side = (0.015, "left") if target < 0.7 * x_limit else (-0.015, "right")
        axes.text((target + gap * x_limit) / MM, 0.03 * top, f"{number(target / MM)} mm", ha=side)
    return handles + _draw_idealised(axes, curve, curve.gamma / MM, curve.mass)


def _draw_curve(axes: Axes, labelled: LabelledCurve, colour: str) -> list[Artist]:
    curve, handles = labelled.curve, []
    axes.plot(curve.displacement / MM, curve.shear, color=colour, lw=1.5)
    for stage in MARKS:
        handles += mark_stage(axes, stage, [(e.displacement / MM, e.shear) for e in curve.events if e.stage == stage])
    if point := labelled.target_point:
        return [*handles, *axes.plot(point[0] / MM, point[1], "D", color=INK, ms=4.5, label="target", zorder=5)]
    end = curve.displacement[-1] / MM, curve.shear[-1]
    return [*handles, *axes.plot(*end, "x", color=INK, ms=7, mew=1.5, label=SHORT, zorder=5)]


def _peak_up_to(x: Array, y: Array, x_limit: float) -> float:
    return max(float(y[x <= x_limit].max(initial=0.0)), float(np.interp(x_limit, x, y)))


def _draw_idealised(axes: Axes, curve: CapacityCurve, x_factor: float, y_factor: float) -> list[Artist]:
    """Draws the bilinear idealisation, if there is one. The factors convert spectral values to those of the axes."""
    if not curve.idealised:
        return []
    x, y = np.reshape([0.0, 0.0, *curve.idealised], (3, 2)).T
    return [*axes.plot(x_factor * x, y_factor * y, color=INK, lw=0.9, ls=(0, (4, 2)), label="idealised", zorder=3)]


@styled()
def capacity_spectra_plot(curves: Sequence[LabelledCurve], elastic: Callable[[float], float]) -> Figure:
    """A plot of each capacity spectrum against the demand spectra.

    `elastic` gives the design action's spectral acceleration at a period.
    """
    titles, height = [labelled.label for labelled in curves], 165 if len(curves) < 3 else 120
    figure, all_axes = panels(titles, "Spectral displacement (mm)", "Spectral acceleration (g)", height)
    demand = np.array([elastic(period) for period in PERIODS.tolist()])
    displacements = demand * (PERIODS / (2 * np.pi)) ** 2
    handles: list[Artist] = []
    for axes, labelled in zip(all_axes, curves, strict=True):
        curve, period = labelled.curve, _period(labelled.curve)
        x, y = curve.spectral_displacement, curve.spectral_acceleration
        # In view: the targets, the elastic response, and a part of each spectrum that has a target.
        elastic_x, elastic_y = elastic(period) * (period / (2 * np.pi)) ** 2, elastic(period)
        farthest = max(curve.targets.values()) if len(curve.targets) == len(INTENSITIES) else float(x.max())
        x_limit, level = 1.2 * max(farthest, elastic_x), max([1.0, *curve.targets])
        last_demand = level * float(demand[level * displacements <= x_limit][-1:].sum())
        top = 1.2 * max(_peak_up_to(x, y, x_limit), elastic_y, last_demand)
        axes.set(xlim=(0, x_limit / MM), ylim=(0, top / G))
        for level, colour in zip(INTENSITIES, cycle(INTENSITY_COLOURS)):
            label, width = ("design action, ×1", 1.3) if level == 1 else (f"×{level:g}", 0.7)
            handles += axes.plot(level * displacements / MM, level * demand / G, color=colour, lw=width, label=label)
        handles += axes.plot(x / MM, y / G, color=BLUE, lw=1.8, label="capacity")
        handles += _draw_idealised(axes, curve, 1 / MM, 1 / G) + _draw_targets(axes, curve, top)
        if curve.idealised:
            axes.plot([0, elastic_x / MM], [0, elastic_y / G], color=MUTED, lw=0.7, ls=":")
    shared_legend(figure, handles)
    return figure


def _period(curve: CapacityCurve) -> float:
    """The period of the bilinear idealisation, or else of the first step."""
    x, y = curve.spectral_displacement, curve.spectral_acceleration
    if curve.idealised:
        return curve.idealised.period
    return float(2 * np.pi * np.sqrt(abs(x[1] / y[1]))) if len(x) > 1 and y[1] else 1.0


def _draw_targets(axes: Axes, curve: CapacityCurve, top: float) -> list[Artist]:
    for level, colour in zip(INTENSITIES, cycle(INTENSITY_COLOURS)):
        target = curve.targets.get(level)
        if target is not None and (state := first_reaching(curve.spectral_displacement, target)) is not None:
            x, y = target / MM, float(at_state(curve.spectral_acceleration, state)) / G
            axes.plot(x, y, "D", color=colour, mec=INK, mew=0.6, ms=4.5, zorder=5)
            gap, side = (0.035, "bottom") if y < 0.14 * top / G else (-0.035, "top")
            axes.text(x, y + gap * top / G, f"×{level:g}", color=colour, size=7, weight="bold", va=side)
    return [Line2D([], [], marker="D", ls="", mfc="white", mec=INK, ms=4.5, label="targets")] if curve.targets else []
