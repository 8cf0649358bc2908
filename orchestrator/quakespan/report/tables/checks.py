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


def _size(value: float) -> float:
    return -math.inf if math.isnan(value) else value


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
        return max(self.checks, key=lambda check: (check.verdict == "fail", _size(check.utilisation)))

    @property
    def verdict(self) -> str:
        """A rule passes only if every one of its checks does."""
        return max((check.verdict for check in self.checks), key=_SEVERITY.__getitem__)

    @property
    def by_motions(self) -> bool:
        """Whether its demands are those of a set of motions, and so need not be those of the governing case."""
        return any(check.by_motions for check in self.checks)

    @property
    def has_working(self) -> bool:
        return any(check.rule.formula or check.terms or check.cases for check in self.checks)

    @property
    def only_demands(self) -> bool:
        """Whether it has a demand at every place, and a capacity at none."""
        return all(
            check.verdict == "not-checked" and math.isnan(check.capacity) and not math.isnan(check.demand)
            for check in self.checks
        )

    @cached_property
    def _runs(self) -> list[list[Check]]:
        """Neighbours that differ only in their place."""
        return [list(run) for _, run in groupby(self.checks, key=_SHOWN)]

    @cached_property
    def _in_detail(self) -> set[int]:
        runs = self._runs
        ranked = sorted(range(len(runs)), key=lambda i: (_SEVERITY[runs[i][0].verdict], _size(runs[i][0].utilisation)))
        return set(ranked if len(runs) <= MOST_DETAILED else ranked[-MOST_DETAILED // 4 :])

    @property
    def detailed(self) -> list[tuple[str, Check]]:
        """Those that a static method shows with their working, by their places: all, or the worst of very many."""
        return [(places(list(map(self.label, self._runs[i]))), self._runs[i][0]) for i in sorted(self._in_detail)]

    @property
    def others(self) -> list[Check]:
        return [check for i, run in enumerate(self._runs) if i not in self._in_detail for check in run]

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
        return [
            (check, heapq.nlargest(MOST_CASES, check.cases, key=lambda case: (_size(case[2]), _size(case[1]))))
            for check in self.checks
        ]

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
        found: dict[str, dict[str, None]] = defaultdict(dict)
        for check in self.checks:
            if check.verdict == "not-checked":
                found[check.note][check.member] = None
        return {note: list(members) for note, members in found.items()}


def by_rule(checks: Iterable[Check]) -> list[RuleChecks]:
    """The highest utilisation first, and the rules that have none last."""
    found: dict[tuple[object, ...], list[Check]] = defaultdict(list)
    for check in checks:
        rule = check.rule
        found[rule, rule.clause, rule.formula, rule.unconfirmed, check.analysis].append(check)
    groups = [RuleChecks(tuple(group)) for group in found.values()]
    return sorted(groups, key=lambda group: -_size(group.worst.utilisation))
