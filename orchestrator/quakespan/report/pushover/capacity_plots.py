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
LEVELS = (GREEN, RED, AMBER, "#7b4fa3")  # of the intensities
BEYOND = 2.0  # times the target, as far as a curve's own panel runs
PERIODS = np.geomspace(0.01, 10.0, 160)


def mark_stage(axes: Axes, stage: Stage, points: Sequence[tuple[float, float]]) -> list[Artist]:
    if not points:
        return []
    shape, colour = MARKS[stage]
    return [*axes.plot(*np.transpose(points), shape, ms=4.2, mfc="white", mec=colour, mew=1.1, label=stage, zorder=4)]


@styled()
def capacity_plot(curves: Sequence[LabelledCurve]) -> Figure:
    """Each around its target. If that leaves any part out, a last panel has them all to their ends."""
    ends = ["The whole push" + "es" * (len(curves) > 1)] * any(_reach(own) < own.end for own in curves)
    titles, height = [*(own.label for own in curves), *ends], 135 if len(curves) < 4 else 105
    figure, boxes = panels(titles, "Reference displacement (mm)", "Base shear (kN)", height)
    handles: list[Artist] = []
    for axes, shown, colour in zip(boxes, curves, COLOURS, strict=False):
        handles += _draw_curve(axes, shown, colour) + _around_target(axes, shown)
        axes.title.set_color(colour)
    if ends:
        for shown, colour in zip(curves, COLOURS, strict=False):
            _draw_curve(boxes[-1], shown, colour)
        boxes[-1].set_xlim(0, 1.04 * max(own.end for own in curves) / MM)
        boxes[-1].set_ylim(0, 1.12 * max(own.curve.shear.max() for own in curves))
    shared_legend(figure, handles, [*MARKS, "idealised", "target", SHORT, MISSED])
    return figure


def _reach(shown: LabelledCurve) -> float:
    target = shown.curve.target
    return min(BEYOND * target, 1.08 * max(shown.end, target)) if target else 1.08 * shown.end


def _around_target(axes: Axes, shown: LabelledCurve) -> list[Artist]:
    curve, target, reached = shown.curve, shown.curve.target, bool(shown.target_point)
    reach = _reach(shown)
    top = 1.12 * _greatest(curve.displacement, curve.shear, reach) or 1.0
    axes.set(xlim=(0, reach / MM or 1.0), ylim=(0, top))
    handles: list[Artist] = []
    if target:
        handles.append(axes.axvline(target / MM, color=INK, lw=0.7, ls=":", label="" if reached else MISSED))
        gap, side = (0.015, "left") if target < 0.7 * reach else (-0.015, "right")
        axes.text((target + gap * reach) / MM, 0.03 * top, f"{number(target / MM)} mm", ha=side)
    return handles + _draw_idealised(axes, curve, curve.gamma / MM, curve.mass)


def _draw_curve(axes: Axes, shown: LabelledCurve, colour: str) -> list[Artist]:
    curve, handles = shown.curve, []
    axes.plot(curve.displacement / MM, curve.shear, color=colour, lw=1.5)
    for stage in MARKS:
        handles += mark_stage(axes, stage, [(e.displacement / MM, e.shear) for e in curve.events if e.stage == stage])
    if point := shown.target_point:
        return [*handles, *axes.plot(point[0] / MM, point[1], "D", color=INK, ms=4.5, label="target", zorder=5)]
    end = curve.displacement[-1] / MM, curve.shear[-1]
    return [*handles, *axes.plot(*end, "x", color=INK, ms=7, mew=1.5, label=SHORT, zorder=5)]


def _greatest(x: Array, y: Array, reach: float) -> float:
    return max(float(y[x <= reach].max(initial=0.0)), float(np.interp(reach, x, y)))


def _draw_idealised(axes: Axes, curve: CapacityCurve, across: float, up: float) -> list[Artist]:
    """With the factors from spectral values to those of the axes."""
    if not curve.idealised:
        return []
    x, y = np.reshape([0.0, 0.0, *curve.idealised], (3, 2)).T
    return [*axes.plot(across * x, up * y, color=INK, lw=0.9, ls=(0, (4, 2)), label="idealised", zorder=3)]


@styled()
def capacity_spectra_plot(curves: Sequence[LabelledCurve], elastic: Callable[[float], float]) -> Figure:
    """`elastic` gives the design action's spectral acceleration at a period."""
    titles, height = [own.label for own in curves], 165 if len(curves) < 3 else 120
    figure, boxes = panels(titles, "Spectral displacement (mm)", "Spectral acceleration (g)", height)
    demand = np.array([elastic(period) for period in PERIODS.tolist()])
    moved = demand * (PERIODS / (2 * np.pi)) ** 2
    handles: list[Artist] = []
    for axes, shown in zip(boxes, curves, strict=True):
        curve, period = shown.curve, _period(shown.curve)
        x, y = curve.spectral_displacement, curve.spectral_acceleration
        # In view: the targets, the elastic response, and a part of each spectrum that has a target.
        meeting, level = (elastic(period) * (period / (2 * np.pi)) ** 2, elastic(period)), max([1.0, *curve.targets])
        farthest = max(curve.targets.values()) if len(curve.targets) == len(INTENSITIES) else float(x.max())
        reach = 1.2 * max(farthest, meeting[0])
        top = 1.2 * max(_greatest(x, y, reach), meeting[1], level * float(demand[level * moved <= reach][-1:].sum()))
        axes.set(xlim=(0, reach / MM), ylim=(0, top / G))
        for level, colour in zip(INTENSITIES, cycle(LEVELS)):
            label, width = ("design action, ×1", 1.3) if level == 1 else (f"×{level:g}", 0.7)
            handles += axes.plot(level * moved / MM, level * demand / G, color=colour, lw=width, label=label)
        handles += axes.plot(x / MM, y / G, color=BLUE, lw=1.8, label="capacity")
        handles += _draw_idealised(axes, curve, 1 / MM, 1 / G) + _draw_targets(axes, curve, top)
        if curve.idealised:
            axes.plot([0, meeting[0] / MM], [0, meeting[1] / G], color=MUTED, lw=0.7, ls=":")
    shared_legend(figure, handles)
    return figure


def _period(curve: CapacityCurve) -> float:
    """Of the idealisation, or else of the first step."""
    x, y = curve.spectral_displacement, curve.spectral_acceleration
    if curve.idealised:
        return curve.idealised.period
    return float(2 * np.pi * np.sqrt(abs(x[1] / y[1]))) if len(x) > 1 and y[1] else 1.0


def _draw_targets(axes: Axes, curve: CapacityCurve, top: float) -> list[Artist]:
    for level, colour in zip(INTENSITIES, cycle(LEVELS)):
        target = curve.targets.get(level)
        if target is not None and (state := first_reaching(curve.spectral_displacement, target)) is not None:
            x, y = target / MM, float(at_state(curve.spectral_acceleration, state)) / G
            axes.plot(x, y, "D", color=colour, mec=INK, mew=0.6, ms=4.5, zorder=5)
            gap, side = (0.035, "bottom") if y < 0.14 * top / G else (-0.035, "top")
            axes.text(x, y + gap * top / G, f"×{level:g}", color=colour, size=7, weight="bold", va=side)
    return [Line2D([], [], marker="D", ls="", mfc="white", mec=INK, ms=4.5, label="targets")] if curve.targets else []
