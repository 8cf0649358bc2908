"""Fragility curves, with what the runs showed."""

import math
from collections import defaultdict
from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from quakespan.evaluate.history.limit_states import LIMIT_STATES
from quakespan.report.plots.panels import LEGEND, panels, second_legend, second_legend_height, shared_legend
from quakespan.report.plots.scales import plain_decades
from quakespan.report.plots.style import INK, MUTED, WIDTH, styled
from quakespan.report.plots.utilisation import COLOURS, MARKERS
from quakespan.studies.fragility.curves import FragilityAnalysis, FragilityCurve

DESIGN = "design earthquake"
# Collapse is the darkest.
_LOOKS: dict[str, dict[str, Any]] = {
    state: {"color": COLOURS[i], "marker": marker}
    for state, i, marker in zip(LIMIT_STATES, (0, 4, 1, 3, 2), MARKERS, strict=False)
}


def intensity_label(fragility: FragilityAnalysis) -> str:
    measure = fragility.measure.replace("S_a", "Sₐ")
    return measure[0].upper() + measure[1:] + f" ({fragility.unit})" * (fragility.unit != "-")


def mark_design(axes: Axes, fragility: FragilityAnalysis) -> Artist:
    """A band, if the records differ in their intensity there."""
    low, high = min(fragility.at_design.values()), max(fragility.at_design.values())
    if low == high:
        return axes.axvline(low, color=INK, ls="-.", lw=0.8, label=DESIGN)
    return axes.axvspan(low, high, fc=(INK, 0.08), ec=MUTED, ls="-.", lw=0.5, label=DESIGN)


@styled()
def fragility_plot(fragility: FragilityAnalysis, members: Sequence[str | None]) -> Figure:
    """A panel for each member, where None is the bridge. All have the same scale."""
    curves = [own for own in fragility.curves if own.member in members]
    alone, titles = members == [None], [f"At {own}" if own else "The bridge" for own in members]
    notes = ["unfinished runs taken as failures"] * any(own.unfinished and own.cautious for own in curves)
    head = LEGEND + second_legend_height(notes)
    figure, boxes = panels(
        titles, intensity_label(fragility), "Probability", 190 if alone else 105, head=head, stretch=alone
    )
    low, high = _limits(fragility)
    for axes, member in zip(boxes, members, strict=True):
        axes.set(xscale="log", xlim=(low, high), ylim=(-0.05, 1.05))
        plain_decades(axes.xaxis, low, high, int(axes.get_position().width * WIDTH / 25))
        design, own = mark_design(axes, fragility), [curve for curve in curves if curve.member == member]
        for curve in own:
            _fitted(axes, curve, low, high)
            (_fractions if fragility.method == "stripes" else _capacities)(axes, curve, fragility)
        if missing := [curve.state for curve in own if not curve.fitted]:
            axes.text(0.015, 0.95, "\n".join(["No curve:", *missing]), transform=axes.transAxes, va="top", color=MUTED)
    states = {own.state for own in curves}
    key = [Line2D([], [], ms=4, mew=0, label=state, **look) for state, look in _LOOKS.items() if state in states]
    shared_legend(figure, [*key, design])
    second_legend(figure, [Line2D([], [], color=MUTED, ls="--")], notes)
    return figure


def _limits(fragility: FragilityAnalysis) -> tuple[float, float]:
    """Those of the runs and of the design earthquake. A curve far beyond them would be a guess."""
    runs = [fragility.intensity_of(shot) for shot in fragility.shots]
    known = [*runs, *fragility.at_design.values()]
    return min(known) / 1.3, max(known) * 1.3


def _fitted(axes: Axes, curve: FragilityCurve, low: float, high: float) -> None:
    colour = _LOOKS[curve.state]["color"]
    for fitted, dashes in ((curve.fitted, "-"), (curve.cautious if curve.unfinished else None, "--")):
        if fitted:
            steep = fitted.median * np.exp(fitted.beta * np.linspace(-5, 5, 41))
            x = np.union1d(np.geomspace(low, high, 25), steep.clip(low, high))
            probability, least, most = fitted.probabilities(x)
            axes.plot(x, probability, dashes, color=colour, label=curve.state + ", cautious" * (dashes != "-"))
            if dashes == "-":
                axes.fill_between(x, least, most, color=colour, alpha=0.15, lw=0)


def _fractions(axes: Axes, curve: FragilityCurve, fragility: FragilityAnalysis) -> None:
    """Of each stripe's runs that show either way, at the geometric mean of their intensities."""
    stripes = defaultdict(list)
    for shot in fragility.shots:
        if (reached := shot.trial((curve.member, curve.state)).reached) is not None:
            stripes[shot.multiple].append((math.log(fragility.intensity_of(shot)), reached))
    logs, shares = np.reshape([np.mean(own, axis=0) for _, own in sorted(stripes.items())], (-1, 2)).T
    size = 3.5 + 1.2 * LIMIT_STATES.index(curve.state)  # the states' points often coincide, so they nest
    axes.plot(
        np.exp(logs),
        shares,
        ls="",
        ms=size,
        mew=0.7,
        mfc="none",
        label=f"{curve.state}, observed",
        **_LOOKS[curve.state],
    )


def _capacities(axes: Axes, curve: FragilityCurve, fragility: FragilityAnalysis) -> None:
    """From the weakest, each at the middle of its step. Those that are not bounded above come last."""
    ranked = sorted(
        ((own.low, own.high) for own in curve.observations),
        key=lambda own: (math.isinf(own[1]), own[0] if math.isinf(own[1]) else (own[0] or own[1]) * own[1]),
    )
    low, high = np.reshape(ranked, (-1, 2)).T
    shares, look = (np.arange(len(low)) + 0.5) / max(len(low), 1), _LOOKS[curve.state]
    size, both = 3.6 if len(low) <= 20 else 2.2, (low > 0) & np.isfinite(high)
    axes.hlines(shares[both], low[both], high[both], color=look["color"], lw=0.6)
    middles = np.sqrt(low[both] * high[both])
    axes.plot(middles, shares[both], ls="", ms=size, mew=0, label=f"{curve.state}, observed", **look)
    for own, ends, marker in ((np.isinf(high), low, ">"), (low == 0, high, "<")):
        if own.any():
            axes.plot(ends[own], shares[own], marker, color=look["color"], mfc="none", mew=0.6, ms=size + 0.6)
