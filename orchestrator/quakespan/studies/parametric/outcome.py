"""A finished study: its verdict, and where along each parameter the variants' verdicts change."""

from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

from quakespan.evaluate.caveats import NONLINEAR_ALONE
from quakespan.evaluate.history.fidelity_error import UNCONFIRMED
from quakespan.evaluate.verdict import Judgement, VerdictName
from quakespan.studies.parametric.study_file import StudyPlan
from quakespan.studies.parametric.summary import VariantSummary
from quakespan.studies.parametric.variants import Label

MOST_WARNINGS = 20


class VariantResult(NamedTuple):
    """One finished variant of a study, with its parameters and its summary."""

    number: int  # from 1
    parameters: Mapping[str, Label]
    method: str  # of its design, or empty
    summary: VariantSummary


class VerdictChange(NamedTuple):
    """Two variants that are neighbours in one parameter, alike in all the others, and differ in their verdict."""

    parameter: str
    before: VariantResult
    after: VariantResult


@dataclass(frozen=True, eq=False)
class StudyOutcome:
    """A finished study: its plan, and the result of each variant."""

    name: str
    plan: StudyPlan
    variants: Sequence[VariantResult]

    @cached_property
    def parameters(self) -> list[str]:
        return list(dict.fromkeys(name for variant in self.variants for name in variant.parameters))

    @property
    def judgement(self) -> Judgement:
        counts = Counter[str](variant.summary.verdict for variant in self.variants)
        words = {"pass": "pass", "fail": "fail", "incomplete": "with no verdict", "invalid": "invalid"}
        parts = (f"{counts[key]} {word}" for key, word in words.items() if key in counts)
        reason = f"Of {counts.total()} variants: {', '.join(parts)}."
        verdict: VerdictName = "pass" if counts["pass"] == counts.total() else "incomplete"
        return Judgement("fail" if counts["fail"] else verdict, reason, None)

    @property
    def caveat(self) -> str:
        numbers = [variant.number for variant in self.variants if variant.summary.caveat]
        caveats = []
        if numbers:
            first = self.variants[numbers[0] - 1].summary.caveat
            caveats.append(f"{_name_variants(numbers)} with a caveat, of which the first is: {first}")
        passes = any(variant.summary.verdict == "pass" for variant in self.variants)
        if passes and self.plan.analysis.command != "check":
            caveats.append(NONLINEAR_ALONE)
        return " ".join(caveats)

    @property
    def warnings(self) -> tuple[str, ...]:
        """The commonest warnings, each with the variants that have it. One on verdicts within the error is first."""
        numbers_by_warning = defaultdict(list)
        for variant in self.variants:
            for text in dict.fromkeys(variant.summary.warnings):
                numbers_by_warning[text].append(variant.number)
        ranked = sorted(numbers_by_warning.items(), key=lambda item: -len(item[1]))
        warnings = [
            text if len(numbers) == len(self.variants) else f"{_name_variants(numbers)}: {text}"
            for text, numbers in ranked[:MOST_WARNINGS]
        ]
        if len(ranked) > MOST_WARNINGS:
            warnings.append(f"And {len(ranked) - MOST_WARNINGS} more, which variants.csv has.")
        if near := [variant.number for variant in self.variants if variant.summary.within_error]:
            warnings.insert(0, f"{_name_variants(near)}: {UNCONFIRMED} The column within_error flags each.")
        return tuple(warnings)

    @cached_property
    def changes(self) -> list[VerdictChange]:
        """The places along each parameter where the verdict changes.

        An invalid variant is passed over. A Latin hypercube of several parameters has no neighbours to compare.
        """
        changes = []
        for name in self.parameters:
            lines = defaultdict(list)
            for variant in self.variants:
                if variant.summary.verdict != "invalid" and name in variant.parameters:
                    others = (variant.parameters.get(other) for other in self.parameters if other != name)
                    lines[variant.method, *others].append(variant)
            for line in lines.values():
                if not any(isinstance(variant.parameters[name], str) for variant in line):
                    line.sort(key=lambda variant: float(variant.parameters[name]))
                for before, after in pairwise(line):
                    if before.summary.verdict != after.summary.verdict:
                        changes.append(VerdictChange(name, before, after))
        return changes


def _name_variants(numbers: Sequence[int]) -> str:
    if len(numbers) > 5:
        return f"{len(numbers)} variants"
    return f"{'Variants' if len(numbers) > 1 else 'Variant'} {', '.join(map(str, numbers))}"
