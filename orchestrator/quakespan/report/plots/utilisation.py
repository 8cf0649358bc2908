"""Utilisations along the bridge."""

import math
from collections import defaultdict
from collections.abc import Sequence
from itertools import cycle

import numpy as np
from matplotlib.collections import LineCollection
from matplotlib.figure import Figure

from quakespan.evaluate.catalogue.rule import Rule
from quakespan.evaluate.check import Check
from quakespan.report.plots import style
from quakespan.report.plots.style import RED, WIDTH, blank, legend, name_ticks, panel, styled

HIGHEST = 5.0  # more would squeeze what lies about one
# Neither green nor red, which would be read as verdicts.
COLOURS = (style.BLUE, style.AMBER, style.INK, "#7b4fa3", "#2397a8", "#8a6a4a", "#c2609a")
MARKERS = "osDvPX<*"


@styled()
def utilisation_plot(checks: Sequence[Check], order: Sequence[str]) -> Figure:
    """A plot of each member's highest utilisation under each rule.

    Only checks with a verdict are shown, and members go in `order`.
    """
    worst: dict[Rule, dict[str, float]] = defaultdict(dict)
    members = dict.fromkeys(order)
    for check in checks:
        if check.verdict != "not-checked" and not math.isnan(check.utilisation):
            members[check.member] = None
            worst[check.rule][check.member] = max(check.utilisation, worst[check.rule].get(check.member, -math.inf))
    finite = [value for values in worst.values() for value in values.values() if value < math.inf]
    top = min(1.12 * max([1.0, *finite]), HIGHEST)

    columns = 4 if max((len(rule.name) for rule in worst), default=0) <= 22 else 3
    figure = blank(WIDTH, 190 + 12 * math.ceil((len(worst) + 1) / columns))
    axes = panel(figure, (48, 16, WIDTH - 56, 160), "", "Utilisation")
    handles, off_scale, stems, colours = [], [], [], []
    for (rule, values), colour, marker in zip(worst.items(), cycle(COLOURS), cycle(MARKERS)):
        places = []
        for member in values:
            rules = [other for other in worst if member in worst[other]]
            places.append(list(members).index(member) + (rules.index(rule) - (len(rules) - 1) / 2) * 0.6 / len(rules))
        x, y = np.array(places), np.array(list(values.values()))
        stems += [[(place, 0), (place, min(value, top))] for place, value in zip(x, y, strict=True)]
        colours += [colour] * len(x)
        size = 5 if len(members) <= 12 else 3
        handles += axes.plot(x[y <= top], y[y <= top], marker, color=colour, ms=size, mew=0, label=rule.name)
        handles[-1].set_clip_on(not (y <= top).any())
        off_scale += x[y > top].tolist()
    axes.add_collection(LineCollection(stems, colors=colours, lw=1.4 if len(members) <= 12 else 0.3), autolim=False)
    if off_scale:
        y = np.full(len(off_scale), top)
        handles += axes.plot(off_scale, y, "^", color=RED, ms=6, clip_on=False, label="off the scale")
    axes.axhline(1, color=RED, lw=0.9)
    axes.axhspan(1, top, color=RED, alpha=0.04, lw=0)
    axes.set(xlim=(-0.6, len(members) - 0.4), ylim=(0, top))
    axes.grid(False, axis="x")
    name_ticks(axes, range(len(members)), list(members), WIDTH - 56)
    legend(figure, handles, columns)
    return figure
