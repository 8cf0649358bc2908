"""How near each record brought the bridge to each limit state, against its intensity."""

import math
from collections import defaultdict
from itertools import islice

from matplotlib.figure import Figure

from quakespan.evaluate.catalogue.rule import LimitState
from quakespan.evaluate.history.limit_states import LIMIT_STATES
from quakespan.report.fragility.curve_plot import intensity_label, mark_design
from quakespan.report.plots.panels import LEGEND_HEIGHT, panels, second_legend, second_legend_height, shared_legend
from quakespan.report.plots.scales import OVER_STRIP, off_scale_strips
from quakespan.report.plots.style import AMBER, MOST_CURVES, MUTED, RED, styled
from quakespan.report.plots.utilisation import COLOURS
from quakespan.studies.fragility.curves import FragilityAnalysis

HIGHEST = 3.0  # more would squeeze what lies about one


def states_with_ratios(fragility: FragilityAnalysis) -> list[LimitState]:
    """The limit states for which some run has a ratio of demand to limit."""
    known = {state for point in fragility.ida_points for _, state in point.ratios}
    return [state for state in LIMIT_STATES if state in known]


@styled()
def incremental_plot(fragility: FragilityAnalysis) -> Figure:
    """The IDA curves, with a panel for each limit state and a line for each record.

    A run that stopped early has no ratio, and breaks its line.
    """
    intensity_of, records = fragility.intensity_of, defaultdict(list)
    for point in fragility.ida_points:
        records[point.record].append(point)
    stopped = {
        "collapse": ([intensity_of(point) for point in fragility.ida_points if point.fallen], "v", RED),
        "unfinished": ([intensity_of(point) for point in fragility.ida_points if point.unfinished], "D", AMBER),
    }
    states, names = states_with_ratios(fragility), list(records) if len(records) <= len(COLOURS) else []
    head = LEGEND_HEIGHT + second_legend_height(names)
    figure, all_axes = panels(states, intensity_label(fragility), "Demand / limit", 125, head=head)
    for axes, state in zip(all_axes, states, strict=True):
        lines, peak = [], 1.0
        for i, (name, points) in enumerate(islice(records.items(), MOST_CURVES)):
            ratios = [max(point.trial((None, state)).ratios.values(), default=math.nan) for point in points]
            colour, peak = COLOURS[i] if names else MUTED, max(peak, *ratios)
            lines += axes.plot(list(map(intensity_of, points)), ratios, ".-", color=colour, lw=0.7, ms=2.5, label=name)
        handles = [axes.axhline(1, color=RED, lw=0.9, label="limit"), mark_design(axes, fragility)]
        levels = off_scale_strips(axes, 1.1 * min(peak, HIGHEST), [label for label, (x, *_) in stopped.items() if x])
        for label, level in levels.items():
            x, marker, colour = stopped[label]
            y = [level] * len(x)
            handles += axes.plot(x, y, marker, color=colour, mfc="none", ms=4, label=label, zorder=OVER_STRIP)
        axes.set_xlim(0, 1.04 * max(*map(intensity_of, fragility.ida_points), *fragility.at_design.values()))
        axes.yaxis.set_label_coords(-36 / axes.bbox.width, 0.4)  # clear of the strips' names
    shared_legend(figure, handles)
    second_legend(figure, lines, names)
    return figure
