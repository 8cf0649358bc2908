"""Arranges checks for reading: by rule, with the worst of each in front."""

import heapq
import math
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from itertools import groupby
from operator import attrgetter

from quakespan.evaluate.catalogue.rule import Rule
from quakespan.evaluate.check import Check
from quakespan.report.text import places

MOST_CASES = 8  # columns that fit across a page
MOST_DETAILED = 48  # checks of one rule, for a static method
_SEVERITY = {"pass": 0, "not-checked": 1, "fail": 2}
_SHOWN = attrgetter("demand", "capacity", "verdict", "governing", "bound", "terms", "note")

Case = tuple[str, float, float]


def _nan_lowest(value: float) -> float:
    return -math.inf if math.isnan(value) else value


def _case_rank(case: Case) -> tuple[float, float]:
    _, demand, utilisation = case
    return _nan_lowest(utilisation), _nan_lowest(demand)


@dataclass(frozen=True)
class RuleChecks:
    """The checks of one rule."""

    checks: tuple[Check, ...]

    @property
    def first(self) -> Check:
        return self.checks[0]

    @property
    def rule(self) -> Rule:
        return self.first.rule

    @property
    def worst(self) -> Check:
        return max(self.checks, key=lambda check: (check.verdict == "fail", _nan_lowest(check.utilisation)))

    @property
    def verdict(self) -> str:
        """The rule's verdict. A rule passes only if every one of its checks does."""
        return max((check.verdict for check in self.checks), key=_SEVERITY.__getitem__)

    @property
    def by_motions(self) -> bool:
        """Whether the demands are those of a set of motions, and so need not be those of the governing case."""
        return any(check.by_motions for check in self.checks)

    @property
    def has_calculation(self) -> bool:
        return any(check.rule.formula or check.terms or check.cases for check in self.checks)

    @property
    def only_demands(self) -> bool:
        """Whether the rule has a demand at every place, and a capacity at none."""
        return all(
            check.verdict == "not-checked" and math.isnan(check.capacity) and not math.isnan(check.demand)
            for check in self.checks
        )

    @cached_property
    def _identical_neighbours(self) -> list[list[Check]]:
        """The checks in groups of neighbours that differ only in their place."""
        return [list(group) for _, group in groupby(self.checks, key=_SHOWN)]

    @cached_property
    def _in_detail(self) -> set[int]:
        ranks = [(_SEVERITY[first.verdict], _nan_lowest(first.utilisation)) for first, *_ in self._identical_neighbours]
        ranked = sorted(range(len(ranks)), key=ranks.__getitem__)
        return set(ranked if len(ranked) <= MOST_DETAILED else ranked[-MOST_DETAILED // 4 :])

    @property
    def detailed(self) -> list[tuple[str, Check]]:
        """The checks that a static method shows in full, with their places: all, or the worst of very many."""
        groups = (self._identical_neighbours[i] for i in sorted(self._in_detail))
        return [(places(list(map(self.label, group))), group[0]) for group in groups]

    @property
    def others(self) -> list[Check]:
        groups = self._identical_neighbours
        return [check for i, group in enumerate(groups) if i not in self._in_detail for check in group]

    @property
    def common_note(self) -> str:
        return self.first.note if all(check.note == self.first.note for check in self.checks) else ""

    @property
    def case_count(self) -> int:
        return max(len(check.cases) for check in self.checks)

    @property
    def case_names(self) -> tuple[str, ...]:
        """The columns of a table of every case; none if they are too many, or differ from check to check."""
        if self.case_count > MOST_CASES:
            return ()
        names = {tuple(name for name, _, _ in check.cases) for check in self.checks}
        return names.pop() if len(names) == 1 else ()

    @property
    def cases(self) -> list[tuple[Check, list[Case]]]:
        """Each check's cases in the order of `case_names`, or else its worst ones."""
        if self.case_names:
            return [(check, list(check.cases)) for check in self.checks]
        return [(check, heapq.nlargest(MOST_CASES, check.cases, key=_case_rank)) for check in self.checks]

    def count(self, verdict: str) -> int:
        return sum(check.verdict == verdict for check in self.checks)

    def label(self, check: Check) -> str:
        """The member, and the place in it."""
        return ", ".join(filter(None, (check.member, check.place)))

    @property
    def labelled(self) -> list[tuple[str, Check]]:
        return [(self.label(check), check) for check in self.checks]

    @property
    def omissions(self) -> dict[str, list[str]]:
        """The members that were not checked, by the reason."""
        by_reason: dict[str, dict[str, None]] = defaultdict(dict)
        for check in self.checks:
            if check.verdict == "not-checked":
                by_reason[check.note][check.member] = None
        return {note: list(members) for note, members in by_reason.items()}


def by_rule(checks: Iterable[Check]) -> list[RuleChecks]:
    """The checks grouped by rule: the highest utilisation first, and the rules that have none last."""
    grouped: dict[tuple[object, ...], list[Check]] = defaultdict(list)
    for check in checks:
        rule = check.rule
        grouped[rule, rule.clause, rule.formula, rule.unconfirmed, check.analysis].append(check)
    groups = [RuleChecks(tuple(group)) for group in grouped.values()]
    return sorted(groups, key=lambda group: -_nan_lowest(group.worst.utilisation))
