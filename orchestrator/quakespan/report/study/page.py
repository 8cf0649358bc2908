"""Gathers the tables and the figures of a parametric study's page."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from functools import partial
from itertools import islice

import numpy as np

from quakespan.report.calculation import Part
from quakespan.report.design.method_titles import method_title
from quakespan.report.figures import PageFigures, Plots, numbered, slugs
from quakespan.report.plots.style import styled
from quakespan.report.pushover.method_errors import NAMES
from quakespan.report.render import render
from quakespan.report.study.plots import map_plot, responses_plot, utilisations_plot
from quakespan.report.study.variants import GOVERNING, ParameterAxis, Rows, VariantTable, label_text
from quakespan.report.tables.schedules import Schedule, ScheduleColumn, schedule
from quakespan.studies.parametric.outcome import StudyOutcome

MOST_IN_FULL, PANELS, MOST_SCALES = 3, 12, 30  # parameters: with every response, on a sheet, and in all
MOST_MARKS, MOST_MAPPED = 6000, 2000  # in all the responses' figures, and on the map
MOST_ROWS, MOST_CHANGES, MOST_REASONS = 100, 40, 25
MOST_COLUMNS, MOST_VALUES = 4, 8  # parameters in the table of variants, and values in a cell

PARTS = {
    "changes": "Where the verdict changes",
    "responses": "Response",
    "gaps": "Variants with no verdict or no demands",
    "variants": "The variants",
}


def figures(outcome: StudyOutcome, variants: VariantTable | None = None) -> Plots:
    """`variants` has its numbers, if they are arranged already."""
    variants = variants or VariantTable(outcome)
    found: Plots = {}
    if len(variants.varied) == 2:
        across, up = variants.varied
        found["verdict_map"] = partial(map_plot, variants, across, up, variants.sample(MOST_MAPPED))
    full, brief, rows = _charted(variants)
    for name, scale in full.items():
        found[name] = partial(responses_plot, variants, scale, rows)
    sheets = [partial(utilisations_plot, variants, brief[i : i + PANELS], rows) for i in range(0, len(brief), PANELS)]
    return found | numbered("utilisations", sheets)


@styled()  # once for all the figures
def study_page(outcome: StudyOutcome) -> str:
    variants = VariantTable(outcome)
    (full, _, rows), changes, reasons = _charted(variants), list(outcome.changes), _reasons(variants)
    verdicts = np.array([own.summary.verdict for own in variants.all])
    return render(
        "study.html",
        _chosen_names(variants),
        heading=outcome.name,
        outcome=outcome,
        judgement=outcome.judgement,
        warnings=outcome.warnings,
        checks=(),
        groups=(),
        plots=PageFigures(figures(outcome, variants)),
        parts=[
            Part(name, title, [f"study_{name}.html"])
            for name, title in PARTS.items()
            if {"gaps": reasons, "changes": variants.varied}.get(name, True)
        ],
        variants=variants,
        counts={
            method: Counter(verdicts[variants.method.places == i].tolist())
            for i, method in enumerate(variants.method.categories)
        },
        method_title=method_title,
        pushovers=NAMES,
        label=label_text,
        parameters=_parameters(variants),
        ranges=_ranges(variants, {own: np.flatnonzero(verdicts == own) for own in ("pass", "fail")}),
        changes=changes[:MOST_CHANGES],
        change_count=len(changes),
        full=full,
        unplotted=len(variants.varied[MOST_SCALES:]),
        sampled=len(rows) < len(variants.all),
        reasons=list(islice(reasons.items(), MOST_REASONS)),
        reason_count=len(reasons),
        columns=variants.varied[:MOST_COLUMNS],
        rows=range(min(len(variants.all), MOST_ROWS)),
        utilisations=variants.responses[GOVERNING],
    )


def _charted(variants: VariantTable) -> tuple[dict[str, ParameterAxis], list[ParameterAxis], Rows]:
    """The scales that get every response, by their figure's name; those that get one; and the variants shown."""
    scales = variants.varied or [variants.number]
    # Lines tell the methods apart. Where there are none, the methods need an axis.
    apart = [own for own in variants.methods if not variants.series(scales[0])]
    full, brief = [*scales[:MOST_IN_FULL], *apart], scales[MOST_IN_FULL:MOST_SCALES]
    slug = slugs(own.name for own in full)
    count = MOST_MARKS // (len(full) * len(variants.responses) + len(brief))
    return {f"response_{slug[own.name]}": own for own in full}, brief, variants.sample(count)


def _chosen_names(variants: VariantTable) -> set[str]:
    members = {member for own in variants.all for member, _, _ in own.summary.quantities}
    return members | {text for own in variants.parameters for text in (own.name, *own.categories)}


def _extent(scale: ParameterAxis, levels: Sequence[float], listed: int) -> str:
    """The values, or their range if there are more than are `listed`."""
    if scale.categories:
        more = [f"and {len(levels) - MOST_VALUES} more"] * (len(levels) > MOST_VALUES)
        return "; ".join([*map(scale.label, levels[:MOST_VALUES]), *more])
    if len(levels) <= listed:
        return "; ".join(map(scale.label, levels))
    return f"{scale.label(levels[0])} to {scale.label(levels[-1])}"


def _parameters(variants: VariantTable) -> Schedule:
    levels = [(own, own.levels().tolist()) for own in variants.parameters]
    fields = [
        ScheduleColumn("Parameter", None, [own.name for own in variants.parameters]),
        ScheduleColumn("Number of values", "", [str(len(found)) for _, found in levels]),
        ScheduleColumn("Values", None, [_extent(*own, MOST_VALUES) for own in levels]),
    ]
    return schedule("Parameters", fields)


def _ranges(variants: VariantTable, rows: dict[str, Rows]) -> Schedule:
    """`rows` are by verdict."""
    fields = [
        ScheduleColumn(
            f"Variants that {verdict} ({len(own)})",
            None,
            [_extent(scale, scale.levels(own).tolist(), 1) for scale in variants.varied],
        )
        for verdict, own in rows.items()
    ]
    note = "A value within a range need not give that verdict: it depends on the other parameters too."
    names = ScheduleColumn("Parameter", None, [own.name for own in variants.varied])
    return schedule("The range of each parameter", [names, *fields], note * (len(variants.varied) > 1))


def _reasons(variants: VariantTable) -> dict[tuple[str, str], list[int]]:
    """The variants' numbers, by their standing and their reason, the commonest first."""
    found = defaultdict(list)
    for own, standing, gap in zip(variants.all, variants.standings.tolist(), variants.gaps, strict=True):
        if gap or own.summary.verdict == "incomplete":
            found[standing, own.summary.reason].append(own.number)
    return dict(sorted(found.items(), key=lambda item: -len(item[1])))
