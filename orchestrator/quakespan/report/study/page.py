"""Gathers the tables and the figures of a parametric study's page."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from functools import partial
from itertools import islice

import numpy as np

from quakespan.report.calculation import template_part
from quakespan.report.design.method_titles import method_title
from quakespan.report.figures import PageFigures, Plots, numbered, slugs
from quakespan.report.plots.style import styled
from quakespan.report.pushover.method_errors import NAMES
from quakespan.report.render import render
from quakespan.report.study.plots import map_plot, responses_plot, utilisations_plot
from quakespan.report.study.variants import GOVERNING, ParameterAxis, RowIndices, VariantTable, label_text
from quakespan.report.tables.schedules import Schedule, ScheduleColumn, schedule
from quakespan.studies.parametric.outcome import StudyOutcome

MOST_IN_FULL, PANELS, MOST_AXES = 3, 12, 30  # parameters: with every response, on a sheet, and in all
MOST_MARKS, MOST_MAPPED = 6000, 2000  # in all the responses' figures, and on the map
MOST_ROWS, MOST_CHANGES, MOST_REASONS = 100, 40, 25
MOST_COLUMNS, MOST_VALUES = 4, 8  # parameters in the table of variants, and values in a cell


def figures(outcome: StudyOutcome, variants: VariantTable | None = None) -> Plots:
    """The page's figures by name. `variants` is the outcome's table, if it is made already."""
    variants = variants or VariantTable(outcome)
    plots: Plots = {}
    if len(variants.varied) == 2:
        across, up = variants.varied
        plots["verdict_map"] = partial(map_plot, variants, across, up, variants.sample(MOST_MAPPED))
    full, brief, rows = _charted_axes(variants)
    for name, axis in full.items():
        plots[name] = partial(responses_plot, variants, axis, rows)
    sheets = [partial(utilisations_plot, variants, brief[i : i + PANELS], rows) for i in range(0, len(brief), PANELS)]
    return plots | numbered("utilisations", sheets)


@styled()  # once for all the figures
def study_page(outcome: StudyOutcome) -> str:
    variants = VariantTable(outcome)
    (full, _, rows), changes, reasons = _charted_axes(variants), list(outcome.changes), _reasons(variants)
    verdicts = np.array([variant.summary.verdict for variant in variants.all])
    rows_by_verdict = {verdict: np.flatnonzero(verdicts == verdict) for verdict in ("pass", "fail")}
    return render(
        "study/page.html",
        _chosen_names(variants),
        heading=outcome.name,
        outcome=outcome,
        judgement=outcome.judgement,
        warnings=outcome.warnings,
        plots=PageFigures(figures(outcome, variants)),
        parts=[
            *([template_part("study/changes.html", "Where the verdict changes")] if variants.varied else []),
            template_part("study/responses.html", "Response"),
            *([template_part("study/gaps.html", "Variants with no verdict or no demands")] if reasons else []),
            template_part("study/variants.html", "The variants"),
        ],
        variants=variants,
        verdict_labels=variants.verdict_labels,
        counts={
            method: Counter(verdicts[variants.method.places == i].tolist())
            for i, method in enumerate(variants.method.categories)
        },
        method_title=method_title,
        pushovers=NAMES,
        label=label_text,
        parameters=_parameter_schedule(variants),
        ranges=_range_schedule(variants, rows_by_verdict),
        changes=changes[:MOST_CHANGES],
        change_count=len(changes),
        full=full,
        unplotted=len(variants.varied[MOST_AXES:]),
        sampled=len(rows) < len(variants.all),
        reasons=list(islice(reasons.items(), MOST_REASONS)),
        reason_count=len(reasons),
        columns=variants.varied[:MOST_COLUMNS],
        rows=range(min(len(variants.all), MOST_ROWS)),
        utilisations=variants.responses[GOVERNING],
    )


def _charted_axes(variants: VariantTable) -> tuple[dict[str, ParameterAxis], list[ParameterAxis], RowIndices]:
    """The axes that get every response, by their figure's name; the axes that get one; and the variants shown."""
    axes = variants.varied or [variants.number]
    # Lines tell the methods apart. Where there are none, the methods need an axis.
    method_axes = [axis for axis in variants.methods if not variants.series(axes[0])]
    full, brief = [*axes[:MOST_IN_FULL], *method_axes], axes[MOST_IN_FULL:MOST_AXES]
    slug = slugs(axis.name for axis in full)
    count = MOST_MARKS // (len(full) * len(variants.responses) + len(brief))
    return {f"response_{slug[axis.name]}": axis for axis in full}, brief, variants.sample(count)


def _chosen_names(variants: VariantTable) -> set[str]:
    members = {member for variant in variants.all for member, _, _ in variant.summary.quantities}
    return members | {text for axis in variants.parameters for text in (axis.name, *axis.categories)}


def _values_text(axis: ParameterAxis, levels: Sequence[float], listed: int) -> str:
    """The values, or their range if there are more than are `listed`."""
    if axis.categories:
        more = [f"and {len(levels) - MOST_VALUES} more"] if len(levels) > MOST_VALUES else []
        return "; ".join([*map(axis.label, levels[:MOST_VALUES]), *more])
    if len(levels) <= listed:
        return "; ".join(map(axis.label, levels))
    return f"{axis.label(levels[0])} to {axis.label(levels[-1])}"


def _parameter_schedule(variants: VariantTable) -> Schedule:
    levels = [(axis, axis.levels().tolist()) for axis in variants.parameters]
    fields = [
        ScheduleColumn("Parameter", None, [axis.name for axis in variants.parameters]),
        ScheduleColumn("Number of values", "", [str(len(values)) for _, values in levels]),
        ScheduleColumn("Values", None, [_values_text(axis, values, MOST_VALUES) for axis, values in levels]),
    ]
    return schedule("Parameters", fields)


def _range_schedule(variants: VariantTable, rows: dict[str, RowIndices]) -> Schedule:
    """A table of each parameter's range among the variants of each verdict. `rows` are by verdict."""
    fields = [ScheduleColumn("Parameter", None, [axis.name for axis in variants.varied])]
    for verdict, indices in rows.items():
        cells = [_values_text(axis, axis.levels(indices).tolist(), 1) for axis in variants.varied]
        fields.append(ScheduleColumn(f"Variants that {verdict} ({len(indices)})", None, cells))
    note = "A value within a range need not give that verdict: it depends on the other parameters too."
    return schedule("The range of each parameter", fields, note if len(variants.varied) > 1 else "")


def _reasons(variants: VariantTable) -> dict[tuple[str, str], list[int]]:
    """The variants' numbers, by their verdict label and their reason, the commonest first."""
    numbers = defaultdict(list)
    labels = variants.verdict_labels.tolist()
    for variant, verdict_label, why_no_demands in zip(variants.all, labels, variants.why_no_demands, strict=True):
        if why_no_demands or variant.summary.verdict == "incomplete":
            numbers[verdict_label, variant.summary.reason].append(variant.number)
    return dict(sorted(numbers.items(), key=lambda item: -len(item[1])))
