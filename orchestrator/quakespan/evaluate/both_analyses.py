"""Combines the linear verification and the response histories, as EN 1998-2 4.2.4.1 does.

Both must hold. Only in a direction in which the bridge is isolated or irregular do the histories take the place of
the linear analysis, and only for the rules that they verify.
"""

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace

from quakespan.analysis.linear.components import DirectionalCombination
from quakespan.evaluate.bounds import severity
from quakespan.evaluate.catalogue.rule import Analysis, Category
from quakespan.evaluate.caveats import caveat_of
from quakespan.evaluate.check import Check, Key, Measure
from quakespan.evaluate.envelope import in_order
from quakespan.evaluate.history.fidelity_error import LimitRatio, deciding_ratios, error_warnings
from quakespan.evaluate.history.results import AssessmentResults
from quakespan.evaluate.linear.verification import LinearResults, linear_checks, uncombined_measures
from quakespan.evaluate.omissions import omissions
from quakespan.evaluate.verdict import Judgement, judge, judge_checks

# The two analyses name the places along a column differently.
BY_PIER = (Category.FLEXURE, Category.SHEAR)
DIRECTIONS = {(True, True): "in both directions", (True, False): "along the deck", (False, True): "across the deck"}


@dataclass(frozen=True, eq=False)
class CombinedResults:
    """The results of `verify`. A check that both analyses make appears once, from the one that governs it."""

    linear: LinearResults
    histories: AssessmentResults
    checks: tuple[Check, ...]
    judgement: Judgement
    caveat: str
    combination: str  # how the two were combined, in words
    warnings: tuple[str, ...]
    deciding: tuple[LimitRatio, ...]  # the histories' ratios whose error could change the verdict


def combine_analyses(linear: LinearResults, histories: AssessmentResults) -> CombinedResults:
    structure, replaced = histories.structure, histories.structure.may_replace_linear(by_histories=True)
    by_history = [replace(check, analysis=Analysis.HISTORY) for check in histories.checks if check.made]
    still_counts = _linear_measure_filter(by_history, replaced)
    measures = {}
    for bound, cases in linear.measures.items():
        ductile = structure.at(bound).basis.ductile_members
        if any(replaced) and ductile != linear.structure.at(bound).basis.ductile_members:
            # The histories count on the ductility that a reduced q had done without.
            cases = {**cases, None: uncombined_measures(linear.analyses[bound], ductile)}
        measures[bound] = {case: [row for row in rows if still_counts(row, case)] for case, rows in cases.items()}
    by_linear = [
        replace(check, analysis=Analysis.LINEAR) for check in linear_checks(linear.analyses, measures, replaced)
    ]
    candidates: dict[Key, list[Check]] = defaultdict(list)
    for check in (*by_linear, *by_history):
        candidates[check.key].append(check)
    made = in_order((max(pair, key=severity) for pair in candidates.values()), structure.bridge)
    checks = tuple(
        replace(check, withholds_verdict=True) if check.rule.category is Category.ACTION else check
        for check in (*made, *omissions(structure, (Analysis.LINEAR, Analysis.HISTORY), made))
    )
    judgement = judge(checks, histories.runs, histories.records.independent)
    if judgement.verdict == "incomplete" and (histories.demands or not any(replaced)):
        linear_only = judge_checks(by_linear)
        judgement = linear_only if linear_only.verdict == "fail" else judgement  # whatever the runs might have shown
    deciding = deciding_ratios(histories.ratios, [*checks, *by_linear])
    warnings = (*error_warnings(histories.ratios, deciding), *_overruled_warning(linear, by_linear))
    return CombinedResults(
        linear=linear,
        histories=histories,
        checks=checks,
        judgement=judgement,
        caveat=caveat_of(checks, judgement),
        combination=_describe_combination(replaced),
        warnings=tuple(dict.fromkeys((*warnings, *linear.warnings, *histories.warnings))),
        deciding=deciding,
    )


def _linear_measure_filter(
    by_history: Sequence[Check], replaced: tuple[bool, bool]
) -> Callable[[Measure, DirectionalCombination | None], bool]:
    """A function that says whether a linear measure still counts in its combination, or the histories replace it."""

    def where(row: Check | Measure, by_pier: bool) -> tuple[str, str | None]:
        return row.member, None if by_pier else row.place

    verified = {
        (check.rule, *where(check, by_pier)) for check in by_history if check.conclusive for by_pier in (False, True)
    }

    def still_counts(measure: Measure, combination: DirectionalCombination | None) -> bool:
        replaceable = all(replaced[axis] for axis in combination.directions) if combination else any(replaced)
        if not (replaceable or (measure.needs_history and (measure.utilisation or 0.0) <= 1)):
            return True
        place = where(measure, measure.rule.category in BY_PIER)
        return not any((rule, *place) in verified for rule in (measure.rule, *measure.rule.counterparts))

    return still_counts


def _describe_combination(replaced: tuple[bool, bool]) -> str:
    if not any(replaced):
        return "The bridge is neither isolated nor irregular, so both analyses must hold."
    rest = "" if all(replaced) else " In the other direction both analyses must hold."
    return (
        f"The bridge is isolated or irregular {DIRECTIONS[replaced]}, so there the response histories take the "
        f"place of the linear analysis for the rules that they verify.{rest}"
    )


def _overruled_warning(linear: LinearResults, remaining: Sequence[Check]) -> Iterator[str]:
    still_failing = {check.key for check in remaining if check.verdict == "fail"}
    if failed := [check for check in linear.checks if check.verdict == "fail" and check.key not in still_failing]:
        worst = max(failed, key=severity)
        yield (
            f"`quakespan check` alone fails {worst.member}, {worst.title}, at {worst.utilisation:.2f}"
            f"{f', and {len(failed) - 1} more' if failed[1:] else ''}. The response histories take its place there."
        )
