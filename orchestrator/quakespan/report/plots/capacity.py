"""Capacity curves: base shear against displacement, and the equivalent oscillator against the demand spectra."""

from collections.abc import Callable, Sequence

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from quakespan.analysis.damage import Stage
from quakespan.analysis.pushover.curves import INTENSITIES, Curve, at_state, first_reaching
from quakespan.report.plots.panels import panels, shared_legend
from quakespan.report.plots.style import AMBER, BLUE, FAINT, GREEN, INK, MUTED, RED, styled
from quakespan.report.pushes import Shown
from quakespan.units import MM, Array, G

COLOURS = (BLUE, "#7b4fa3", "#1b8a94", "#8a5a2b", "#c2508f", MUTED)  # of curves; none is a stage's
MARKS: dict[Stage, tuple[str, str]] = {"yield": ("o", GREEN), "spalling": ("s", AMBER), "ultimate": ("^", RED)}
BEYOND = 2.0  # times the target, as far as a curve's own panel runs
PERIODS = np.geomspace(0.01, 10.0, 160)


def mark_stage(axes: Axes, stage: Stage, points: Sequence[tuple[float, float]]) -> list[Artist]:
    if not points:
        return []
    shape, colour = MARKS[stage]
    return [*axes.plot(*np.transpose(points), shape, ms=4.2, mfc="white", mec=colour, mew=1.1, label=stage, zorder=4)]


@styled()
def capacity_plot(curves: Sequence[Shown]) -> Figure:
    """Each around its target, and then all of them to their ends."""
    last = "The whole push" if len(curves) == 1 else "The whole pushes"
    titles, height = [*(own.label for own in curves), last], 135 if len(curves) < 4 else 105
    figure, (*near, whole) = panels(titles, "Reference displacement (mm)", "Base shear (kN)", height)
    handles: list[Artist] = []
    for axes, shown, colour in zip(near, curves, COLOURS, strict=False):
        curve, target = shown.curve, shown.curve.target
        _draw_curve(axes, shown, colour)
        handles += _draw_curve(whole, shown, colour)
        axes.title.set_color(colour)
        reach = BEYOND * target if target and shown.target_point else 1.08 * max(shown.end, target or 0.0)
        top = _greatest(curve.displacement, curve.shear, reach)
        if curve.idealised:
            moved, acceleration = _idealised(curve)
            handles += _draw_idealised(axes, curve.gamma * moved / MM, curve.mass * acceleration)
        if target:
            handles.append(
                axes.axvline(target / MM, color=INK, lw=0.7, ls=":", label="target" * (not shown.target_point))
            )
            axes.text(
                target / MM,
                0.03 * top,
                f" {target / MM:.{_decimals(target)}f} mm ",
                ha="left" if shown.target_point else "right",
            )
        axes.set(xlim=(0, reach / MM or 1.0), ylim=(0, 1.12 * top or 1.0))
    whole.set_xlim(0, 1.04 * max(max(own.end, own.curve.target or 0.0) for own in curves) / MM or 1.0)
    whole.set_ylim(0, 1.12 * max(own.curve.shear.max() for own in curves) or 1.0)
    order = [*MARKS, "idealised", "target", "end, short of the target"]
    labelled = (handle for name in order for handle in handles if handle.get_label() == name)
    shared_legend(figure, list(labelled))
    return figure


def _decimals(displacement: float) -> int:
    return 1 if displacement >= MM else 3


def _draw_curve(axes: Axes, shown: Shown, colour: str) -> list[Artist]:
    curve, handles = shown.curve, []
    axes.plot(curve.displacement / MM, curve.shear, color=colour, lw=1.5)
    for stage in MARKS:
        handles += mark_stage(axes, stage, [(e.displacement / MM, e.shear) for e in curve.events if e.stage == stage])
    if point := shown.target_point:
        return [*handles, *axes.plot(point[0] / MM, point[1], "D", color=INK, ms=4.5, label="target", zorder=5)]
    end = curve.displacement[-1] / MM, curve.shear[-1]
    return [*handles, *axes.plot(*end, "x", color=INK, ms=7, mew=1.5, label="end, short of the target", zorder=5)]


def _greatest(x: Array, y: Array, reach: float) -> float:
    return max(float(y[x <= reach].max(initial=0.0)), float(np.interp(reach, x, y)))


def _idealised(curve: Curve) -> tuple[Array, Array]:
    assert curve.idealised
    moved, acceleration = np.reshape([0.0, 0.0, *curve.idealised], (3, 2)).T
    return moved, acceleration


def _draw_idealised(axes: Axes, x: Array, y: Array) -> list[Artist]:
    return [*axes.plot(x, y, color=INK, lw=0.9, ls=(0, (4, 2)), label="idealised", zorder=3)]


@styled()
def capacity_spectra_plot(curves: Sequence[Shown], elastic: Callable[[float], float]) -> Figure:
    """`elastic` gives the design action's spectral acceleration at a period."""
    titles, height = [own.label for own in curves], 165 if len(curves) < 3 else 120
    figure, boxes = panels(titles, "Spectral displacement (mm)", "Spectral acceleration (g)", height)
    demand = np.array([elastic(period) for period in PERIODS.tolist()])
    moved = demand * (PERIODS / (2 * np.pi)) ** 2
    handles: list[Artist] = []
    for axes, shown, colour in zip(boxes, curves, COLOURS, strict=False):
        curve = shown.curve
        x, y = curve.spectral_displacement, curve.spectral_acceleration
        # Where the first slope meets the design spectrum keeps both in view, however short the push.
        first = 2 * np.pi * np.sqrt(abs(x[1] / y[1])) if len(x) > 1 and y[1] else 1.0
        period = curve.idealised.period if curve.idealised else float(first)
        meeting = elastic(period) * (period / (2 * np.pi)) ** 2, elastic(period)
        farthest = max(curve.targets.values()) if len(curve.targets) == len(INTENSITIES) else float(x.max())
        reach = 1.2 * max(farthest, meeting[0])
        highest = max(INTENSITIES) * float(demand[max(INTENSITIES) * moved <= reach][-1:].sum())
        top = 1.2 * max(_greatest(x, y, reach), meeting[1], highest)
        for level in INTENSITIES:
            design = level == 1
            label = "elastic demand: the design action" if design else "its multiples"
            tone, width = (INK, 1.0) if design else (FAINT, 0.9)
            handles += axes.plot(level * moved / MM, level * demand / G, color=tone, lw=width, label=label)
            _label_spectrum(axes, level, level * moved, level * demand, reach, top)
        axes.plot(x / MM, y / G, color=colour, lw=1.7)
        axes.title.set_color(colour)
        if curve.idealised:
            corners = _idealised(curve)
            handles += _draw_idealised(axes, corners[0] / MM, corners[1] / G)
            axes.plot([0, meeting[0] / MM], [0, meeting[1] / G], color=MUTED, lw=0.7, ls=":")
        handles += _draw_targets(axes, curve, top)
        axes.set(xlim=(0, reach / MM), ylim=(0, top / G))
        axes.grid(False)
    shared_legend(figure, sorted(handles, key=lambda handle: str(handle.get_label())))
    return figure


def _label_spectrum(axes: Axes, level: float, x: Array, y: Array, reach: float, top: float) -> None:
    """Where it crosses a ray from the origin, or else at its last point in view."""
    inside = np.flatnonzero((x <= 0.9 * reach) & (y <= 0.92 * top) & (y >= 0.3 * min(top, y.max())))
    if inside.size:
        i = inside[np.argmin(np.abs(np.arctan2(y[inside] / top, x[inside] / reach) - 0.9))]
        box = {"fc": "white", "ec": "none", "pad": 0.8}
        axes.text(x[i] / MM, y[i] / G, f"×{level:g}", color=MUTED, size=7, ha="center", va="center", bbox=box, zorder=2)


def _draw_targets(axes: Axes, curve: Curve, top: float) -> list[Artist]:
    points = []
    for level, target in curve.targets.items():
        state = first_reaching(curve.spectral_displacement, target)
        if state is not None:
            points.append((target / MM, float(at_state(curve.spectral_acceleration, state)) / G))
            low = points[-1][1] < 0.14 * top / G
            place = points[-1][0], points[-1][1] + (0.035 if low else -0.035) * top / G
            axes.text(*place, f"×{level:g}", size=7, weight="bold", va="bottom" if low else "top", ha="left")
    return [*axes.plot(*np.transpose(points), "D", color=INK, ms=4, label="target", zorder=5)] if points else []
