"""The rules that have no verdict anywhere, in little room. Their demands are what the engineer must provide for."""

from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

from quakespan.evaluate.check import Check, Quantity, Step
from quakespan.report.tables.calculation_steps import QuantitySteps, chapters
from quakespan.report.tables.checks import RuleChecks

LEAST_TO_SHARE, MOST_TO_SHARE = 3, 7  # rules in one table


class NotCheckedTable(NamedTuple):
    """One rule with its `working`, or else several of one clause that apply at the same places."""

    groups: Sequence[RuleChecks]
    working: QuantitySteps | None

    @property
    def title(self) -> str:
        members = {check.member for group in self.groups for check in group.checks}
        return members.pop() if len(members) == 1 else "several rules"

    @property
    def cases(self) -> list[str]:
        return sorted({case_of(check) for group in self.groups for check in group.checks} - {""}, reverse=True)

    @property
    def rows(self) -> list[tuple[str, list[tuple[float, int]]]]:
        """For each place, each rule's demand and the number of its governing case, which is 0 if it has none."""
        numbers = {case: i for i, case in enumerate(self.cases, 1)}
        return [
            (self.groups[0].label(checks[0]), [(check.demand, numbers.get(case_of(check), 0)) for check in checks])
            for checks in zip(*(group.checks for group in self.groups), strict=True)
        ]


def case_of(check: Check) -> str:
    bound = f"{check.bound} bound" * (check.bound not in ("", "nominal"))
    return ", ".join(filter(None, (check.governing, bound)))


def unchecked_tables(groups: Sequence[RuleChecks]) -> list[NotCheckedTable]:
    alike = defaultdict(list)
    for group in groups:
        if group.only_demands:
            alike[group.rule.clause, tuple(map(group.label, group.checks))].append(group)
    tables = []
    for own in alike.values():
        if LEAST_TO_SHARE <= len(own) <= MOST_TO_SHARE:
            tables.append(NotCheckedTable(own, None))
        else:
            tables += [NotCheckedTable([group], _working(group)) for group in own]
    return tables


def _working(group: RuleChecks) -> QuantitySteps:
    rule, note = group.rule, group.common_note
    quantity = Quantity(rule.clause, rule.name, rule.unit, rule.formula, rule.unconfirmed)
    steps = [
        Step(quantity, group.label(check), case_of(check), check.demand, check.terms, note or check.note)
        for check in group.checks
    ]
    return chapters({"": {"": steps}})[""][0]
