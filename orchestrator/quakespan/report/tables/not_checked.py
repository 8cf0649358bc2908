"""The rules that have no verdict anywhere, in little room. Their demands are what the engineer must provide for."""

from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

from quakespan.evaluate.check import Check, Quantity, Step
from quakespan.report.tables.calculation_steps import QuantitySteps, chapters
from quakespan.report.tables.checks import RuleChecks

LEAST_TO_SHARE, MOST_TO_SHARE = 3, 7  # rules in one table


class NotCheckedTable(NamedTuple):
    """A table of demands that were not checked.

    It has one rule with its `steps`, or else several rules of one clause that apply at the same places.
    """

    groups: Sequence[RuleChecks]
    steps: QuantitySteps | None

    @property
    def title(self) -> str:
        members = {check.member for group in self.groups for check in group.checks}
        return members.pop() if len(members) == 1 else "several rules"

    @property
    def cases(self) -> list[str]:
        return sorted({governing_case(check) for group in self.groups for check in group.checks} - {""}, reverse=True)

    @property
    def rows(self) -> list[tuple[str, list[tuple[float, int]]]]:
        """For each place, each rule's demand and the number of its governing case, which is 0 if it has none."""
        numbers = {case: i for i, case in enumerate(self.cases, 1)}
        rows = []
        for checks in zip(*(group.checks for group in self.groups), strict=True):
            cells = [(check.demand, numbers.get(governing_case(check), 0)) for check in checks]
            rows.append((self.groups[0].label(checks[0]), cells))
        return rows


def governing_case(check: Check) -> str:
    bound = "" if check.bound in ("", "nominal") else f"{check.bound} bound"
    return ", ".join(filter(None, (check.governing, bound)))


def not_checked_tables(groups: Sequence[RuleChecks]) -> list[NotCheckedTable]:
    alike = defaultdict(list)
    for group in groups:
        if group.only_demands:
            alike[group.rule.clause, tuple(map(group.label, group.checks))].append(group)
    tables = []
    for rules in alike.values():
        if LEAST_TO_SHARE <= len(rules) <= MOST_TO_SHARE:
            tables.append(NotCheckedTable(rules, None))
        else:
            tables += [NotCheckedTable([group], _demand_steps(group)) for group in rules]
    return tables


def _demand_steps(group: RuleChecks) -> QuantitySteps:
    rule, note = group.rule, group.common_note
    quantity = Quantity(rule.clause, rule.name, rule.unit, rule.formula, rule.unconfirmed)
    steps = [
        Step(quantity, group.label(check), governing_case(check), check.demand, check.terms, note or check.note)
        for check in group.checks
    ]
    return chapters({"": {"": steps}})[""][0]
