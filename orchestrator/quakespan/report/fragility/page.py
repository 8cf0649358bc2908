"""Gathers the tables and the figures of a fragility analysis's page."""

import math
from collections import defaultdict
from functools import partial

from quakespan.evaluate.verdict import Judgement
from quakespan.report.calculation import Part
from quakespan.report.description import chosen_names
from quakespan.report.figures import PageFigures, Plots, numbered
from quakespan.report.fragility.curve_plot import fragility_plot
from quakespan.report.fragility.incremental_plot import incremental_plot, rated_states
from quakespan.report.plots.spectra import spectra_plot
from quakespan.report.plots.style import MOST_CURVES, styled
from quakespan.report.render import render
from quakespan.studies.fragility.curves import FragilityAnalysis, FragilityCurve
from quakespan.studies.fragility.lognormal import CONFIDENCE

MOST_MEMBERS, PANELS = 24, 8  # in all, and on a sheet
MOST_RUNS = 40  # of those that did not finish; about a page

PARTS = {"curves": "Fragility curves", "runs": "The runs", "motions": "Ground motions", "method": "Method"}


def figures(fragility: FragilityAnalysis) -> Plots:
    members = [name for name in _shown(fragility) if name is not None]
    sheets = [partial(fragility_plot, fragility, members[i : i + PANELS]) for i in range(0, len(members), PANELS)]
    found: Plots = {"fragility": partial(fragility_plot, fragility, [None]), **numbered("members", sheets)}
    if rated_states(fragility):
        found["ratios"] = partial(incremental_plot, fragility)
    return found | {"spectra": partial(spectra_plot, fragility.scaling, fragility.structure.modes.fundamental)}


@styled()  # once for all the figures
def fragility_page(fragility: FragilityAnalysis) -> str:
    bridge, margin, shown = fragility.structure.bridge, fragility.margin, _shown(fragility)
    runs = [(shot.multiple, run) for shot in fragility.shots for run in shot.runs]
    unfinished = [own for own in runs if own[1].status not in ("completed", "collapsed")]
    # A multiple that is not known must not look like a pass.
    tone = "incomplete" if math.isnan(margin.multiple) and margin.verdict == "pass" else margin.verdict
    return render(
        "fragility.html",
        [*chosen_names(bridge), *fragility.at_design],
        bridge=bridge,
        fragility=fragility,
        margin=margin,
        judgement=Judgement(tone, margin.reason, None),
        warnings=list(fragility.warnings),
        checks=(),
        groups=(),
        plots=PageFigures(figures(fragility)),
        parts=[Part(name, title, [f"fragility_{name}.html"]) for name, title in PARTS.items()],
        scaling=fragility.scaling,
        shown=shown,
        left_out=len({own.member for own in fragility.curves}) - len(shown),
        confidence=CONFIDENCE,
        most_curves=MOST_CURVES,
        runs=[run for _, run in runs],
        unfinished=unfinished[:MOST_RUNS],
        unfinished_count=len(unfinished),
    )


def _shown(fragility: FragilityAnalysis) -> dict[str | None, list[FragilityCurve]]:
    """By member, where None is the bridge. Of too many members, those that reach a state soonest."""
    found = defaultdict(list)
    for curve in fragility.curves:
        found[curve.member].append(curve)

    def soonest(member: str | None) -> float:
        return min((own.high for curve in found[member] for own in curve.observations), default=math.inf)

    kept = sorted((own for own in found if own is not None), key=soonest)[:MOST_MEMBERS]
    return {member: own for member, own in found.items() if member is None or member in kept}
