"""A finished study: its verdict, and where along each parameter the variants' verdicts change."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

from quakespan.evaluate.caveats import NONLINEAR_ALONE
from quakespan.evaluate.verdict import Judgement
from quakespan.studies.parametric.study_file import StudyPlan
from quakespan.studies.parametric.summary import VariantSummary
from quakespan.studies.parametric.variants import Label

MOST_WARNINGS = 20


class VariantResult(NamedTuple):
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
    name: str
    plan: StudyPlan
    variants: Sequence[VariantResult]

    @cached_property
    def parameters(self) -> list[str]:
        return list(dict.fromkeys(name for own in self.variants for name in own.parameters))

    @property
    def judgement(self) -> Judgement:
        counts = Counter[str](own.summary.verdict for own in self.variants)
        words = {"pass": "pass", "fail": "fail", "incomplete": "with no verdict", "invalid": "invalid"}
        parts = (f"{counts[key]} {word}" for key, word in words.items() if key in counts)
        reason = f"Of {counts.total()} variants: {', '.join(parts)}."
        return Judgement(
            "fail" if counts["fail"] else "pass" if counts["pass"] == counts.total() else "incomplete", reason, None
        )

    @property
    def caveat(self) -> str:
        numbers = [own.number for own in self.variants if own.summary.caveat]
        found = []
        if numbers:
            first = self.variants[numbers[0] - 1].summary.caveat
            found.append(f"{_named(numbers)} with a caveat, of which the first is: {first}")
        if self.plan.analysis.command != "check" and any(
            variant.summary.verdict == "pass" for variant in self.variants
        ):
            found.append(NONLINEAR_ALONE)
        return " ".join(found)

    @property
    def warnings(self) -> tuple[str, ...]:
        """The commonest, each with the variants that have it."""
        about = defaultdict(list)
        for own in self.variants:
            for text in dict.fromkeys(own.summary.warnings):
                about[text].append(own.number)
        ranked = sorted(about.items(), key=lambda item: -len(item[1]))
        found = [
            text if len(numbers) == len(self.variants) else f"{_named(numbers)}: {text}" for text, numbers in ranked
        ]
        more = [f"And {len(found) - MOST_WARNINGS} more, which variants.csv has."] * (len(found) > MOST_WARNINGS)
        return (*found[:MOST_WARNINGS], *more)

    @cached_property
    def changes(self) -> list[VerdictChange]:
        return list(self._changes())

    def _changes(self) -> Iterator[VerdictChange]:
        """An invalid variant is passed over. A Latin hypercube of several parameters has no such neighbours."""
        for name in self.parameters:
            lines = defaultdict(list)
            for own in self.variants:
                if own.summary.verdict != "invalid" and name in own.parameters:
                    lines[
                        own.method, *(own.parameters.get(other) for other in self.parameters if other != name)
                    ].append(own)
            for line in lines.values():
                if not any(isinstance(own.parameters[name], str) for own in line):
                    line.sort(key=lambda own: float(own.parameters[name]))
                yield from (
                    VerdictChange(name, *pair)
                    for pair in pairwise(line)
                    if pair[0].summary.verdict != pair[1].summary.verdict
                )


def _named(numbers: Sequence[int]) -> str:
    if len(numbers) > 5:
        return f"{len(numbers)} variants"
    return f"Variant{'s' * (len(numbers) > 1)} {', '.join(map(str, numbers))}"
