"""The caveats of a verdict: what must be read with it."""

import math
from collections import defaultdict
from collections.abc import Sequence

from quakespan.analysis.structure import Structure
from quakespan.evaluate.catalogue.action import RECORD_LEVEL
from quakespan.evaluate.catalogue.rule import Rule
from quakespan.evaluate.check import Check
from quakespan.evaluate.verdict import Judgement

NONLINEAR_ALONE = (
    "A pass is by the criteria of the nonlinear analysis alone. `quakespan verify` adds the linear verification."
)
MAX_NAMED_MEMBERS = 6  # that a caveat names


def caveat_of(checks: Sequence[Check], judgement: Judgement) -> str:
    """The caveats of the rules that were not checked, less any that is already the verdict's reason."""
    by_rule: dict[Rule, list[Check]] = defaultdict(list)
    withholding = next((check for check in checks if check.withholds_verdict), None)
    in_reason, passed = withholding if judgement.verdict == "incomplete" else None, judgement.verdict == "pass"
    for check in checks:
        if check.qualifies_verdict and check is not in_reason and (passed or check.rule != RECORD_LEVEL):
            by_rule[check.rule].append(check)
    return " ".join(_caveat(rule, rows) for rule, rows in by_rule.items())


def _caveat(rule: Rule, rows: Sequence[Check]) -> str:
    members = list(dict.fromkeys(row.member for row in rows))
    named = ", ".join(members) if len(members) <= MAX_NAMED_MEMBERS else f"{members[0]} and {len(members) - 1} more"
    demands = (demand for row in rows for demand in (row.demand, *(case[1] for case in row.cases)))
    demand = max((demand for demand in demands if not math.isnan(demand)), default=None)
    size = "an unknown number of" if demand is None else f"up to {demand:.0f}"
    return rule.caveat.format(members=named, demand=size, note=rows[0].note)


def need_of_linear(structure: Structure, by_histories: bool) -> str:
    """A sentence on what must still be verified by linear analysis after a nonlinear one passes (4.2.4.1)."""
    along, across = structure.may_replace_linear(by_histories)
    if along and across:
        return (
            f"Since the bridge is {'isolated or ' if by_histories else ''}irregular, these results may replace "
            "those of the linear analysis. The rules that only `quakespan check` covers must hold too."
        )
    where = " across the deck" if along else " along the deck" if across else ""
    kind = "neither isolated nor irregular" if by_histories else "not irregular"
    return f"The linear verification must hold too, since the bridge is {kind}{where}: use `quakespan verify`."
