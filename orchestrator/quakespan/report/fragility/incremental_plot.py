"""How near each record brought the bridge to each limit state, against its intensity."""

import math
from collections import defaultdict
from itertools import islice

from matplotlib.figure import Figure

from quakespan.evaluate.catalogue.rule import LimitState
from quakespan.evaluate.history.limit_states import LIMIT_STATES
from quakespan.report.fragility.curve_plot import intensity_label, mark_design
from quakespan.report.plots.panels import LEGEND, panels, second_legend, second_legend_height, shared_legend
from quakespan.report.plots.scales import OVER_LEDGE, ledges
from quakespan.report.plots.style import AMBER, MOST_CURVES, MUTED, RED, styled
from quakespan.report.plots.utilisation import COLOURS
from quakespan.studies.fragility.curves import FragilityAnalysis

HIGHEST = 3.0  # more would squeeze what lies about one


def rated_states(fragility: FragilityAnalysis) -> list[LimitState]:
    known = {state for shot in fragility.shots for _, state in shot.ratios}
    return [state for state in LIMIT_STATES if state in known]


@styled()
def incremental_plot(fragility: FragilityAnalysis) -> Figure:
    """A panel for each state, and a line for each record. A run that fell short has no ratio, and breaks its line."""
    at, records = fragility.intensity_of, defaultdict(list)
    for shot in fragility.shots:
        records[shot.record].append(shot)
    short = {
        "collapse": ([at(own) for own in fragility.shots if own.fallen], "v", RED),
        "unfinished": ([at(own) for own in fragility.shots if own.unfinished], "D", AMBER),
    }
    states, names = rated_states(fragility), list(records) if len(records) <= len(COLOURS) else []
    head = LEGEND + second_legend_height(names)
    figure, boxes = panels(states, intensity_label(fragility), "Demand / limit", 125, head=head)
    for axes, state in zip(boxes, states, strict=True):
        lines, peak = [], 1.0
        for i, (name, shots) in enumerate(islice(records.items(), MOST_CURVES)):
            ratios = [max(own.trial((None, state)).ratios.values(), default=math.nan) for own in shots]
            colour, peak = COLOURS[i] if names else MUTED, max(peak, *ratios)
            lines += axes.plot([at(own) for own in shots], ratios, ".-", color=colour, lw=0.7, ms=2.5, label=name)
        handles = [axes.axhline(1, color=RED, lw=0.9, label="limit"), mark_design(axes, fragility)]
        levels = ledges(axes, 1.1 * min(peak, HIGHEST), [label for label, own in short.items() if own[0]])
        for label, level in levels.items():
            x, marker, colour = short[label]
            handles += axes.plot(
                x, [level] * len(x), marker, color=colour, mfc="none", ms=4, label=label, zorder=OVER_LEDGE
            )
        axes.set_xlim(0, 1.04 * max(*map(at, fragility.shots), *fragility.at_design.values()))
        axes.yaxis.set_label_coords(-36 / axes.bbox.width, 0.4)  # clear of the strips' names
    shared_legend(figure, handles)
    second_legend(figure, lines, names)
    return figure
