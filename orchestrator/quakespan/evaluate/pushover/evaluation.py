"""Applies the checks of `assess` to the states that a pushover reaches."""

import math
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace

from quakespan.analysis.demands import Demand, peak_demands, worse_demands
from quakespan.analysis.pushover.advice import MethodAdvice, advise
from quakespan.analysis.pushover.curves import PushoverCase
from quakespan.analysis.pushover.irsa import at_design_action
from quakespan.analysis.pushover.methods import METHODS
from quakespan.analysis.pushover.pushover_model import Method, PushoverModel, PushoverOptions
from quakespan.analysis.structure import Structure
from quakespan.bridge.devices.base import Bound
from quakespan.evaluate.bounds import governing
from quakespan.evaluate.catalogue.action import TARGET_DISPLACEMENT
from quakespan.evaluate.catalogue.rule import PUSHOVER
from quakespan.evaluate.caveats import caveat_of, need_of_linear
from quakespan.evaluate.check import Check, Key, Step, not_checked, withheld
from quakespan.evaluate.envelope import in_order, worst_of
from quakespan.evaluate.history.combine import collapse_check, measures
from quakespan.evaluate.omissions import omissions
from quakespan.evaluate.pushover.caveats import left_out, pushover_assumptions, pushover_warnings
from quakespan.evaluate.pushover.comparison import MethodComparison
from quakespan.evaluate.pushover.working import advice_steps, target_steps
from quakespan.evaluate.verdict import Judgement, judge_checks

ADVICE = "Choice of method"  # the title of that chapter
DOUBT = 1.15  # IRSA's utilisation over another method's: the two differ by less than this without either missing a mode


@dataclass(frozen=True, eq=False)
class PushoverEvaluation:
    structure: Structure  # with the devices' nominal properties
    method: Method
    axis: int
    settings: Mapping[Bound, PushoverModel]
    cases: Mapping[Bound, Sequence[PushoverCase]]
    advice: MethodAdvice
    steps: Mapping[Bound, Mapping[str, tuple[Step, ...]]]  # by chapter
    demands: tuple[Demand, ...]  # the worst of the cases; none unless they all reach their targets
    checks: tuple[Check, ...]
    judgement: Judgement
    caveat: str
    warnings: tuple[str, ...]
    assumptions: tuple[str, ...]
    comparison: MethodComparison | None = None

    @property
    def whole_caveat(self) -> str:
        """With what a pass leaves to the linear verification."""
        return (
            f"{self.caveat} {need_of_linear(self.structure, by_histories=False)}"
            if self.judgement.verdict == "pass"
            else self.caveat
        )


def evaluate_pushover(structure: Structure, method: Method, axis: int, choices: PushoverOptions) -> PushoverEvaluation:
    settings = {own.bound: PushoverModel(own, axis, choices) for own in structure.variants}
    cases = {bound: METHODS[method](setting) for bound, setting in settings.items()}
    advices = {bound: advise(setting) for bound, setting in settings.items()}
    advice, every = max(advices.values(), key=lambda own: own.row), [case for own in cases.values() for case in own]
    by_bound = {
        bound: [*_confirmed(_checks(own), settings[bound], method), *left_out(settings[bound], own)]
        for bound, own in cases.items()
    }
    made, short = in_order(governing(by_bound), structure.bridge), [case for case in every if case.shortfall]
    checks = (*made, *omissions(structure, PUSHOVER, made))
    judgement = judge_checks(checks)
    if short:
        told = next((case for case in short if case.collapse), short[0])
        failing = f" {judgement.reason}" if judgement.verdict == "fail" and not told.collapse else ""
        judgement = replace(judgement, reason=f"The push {told.shortfall}{failing}")
    caveat = f"It covers the action along {'xy'[axis]} alone."
    if not advice.suits(method):
        caveat += " The method is outside its range for this bridge."
    return PushoverEvaluation(
        structure=structure,
        method=method,
        axis=axis,
        settings=settings,
        cases=cases,
        advice=advice,
        steps={
            bound: {
                ADVICE: tuple(advice_steps(advices[bound])),
                "Target displacement": tuple(target_steps(setting, method, cases[bound])),
            }
            for bound, setting in settings.items()
        },
        demands=() if short else worse_demands([peak_demands(case.response) for case in every]),
        checks=checks,
        judgement=judgement,
        caveat=f"{caveat if judgement.verdict == 'pass' else ''} {caveat_of(checks, judgement)}".strip(),
        warnings=tuple(
            dict.fromkeys(
                w for bound, own in cases.items() for w in pushover_warnings(settings[bound], method, own, advice)
            )
        ),
        assumptions=tuple(pushover_assumptions(next(iter(settings.values())), method)),
    )


def _confirmed(checks: Iterable[Check], setting: PushoverModel, method: Method) -> Iterator[Check]:
    """Fixed patterns can miss a member altogether. So a check that IRSA fails cannot pass by another method."""
    adaptive = {} if method == "irsa" else _adaptive(setting)
    for check in checks:
        if check.verdict == "pass" and (ratio := adaptive.get(check.key, 0.0)) > max(1, DOUBT * check.utilisation):
            yield withheld(
                check,
                f"Its utilisation is {check.utilisation:.2f}, but {ratio:.2f} by irsa. Use that, or `assess`.",
            )
        else:
            yield check


def _adaptive(setting: PushoverModel) -> dict[Key, float]:
    cases = {str(i): measures(response) for i, response in enumerate(at_design_action(setting))}
    return {check.key: check.utilisation for check in worst_of(cases, "")}


def _checks(cases: Sequence[PushoverCase]) -> Iterator[Check]:
    """Short of a target, each demand is a lower bound: it can fail, but it cannot pass."""
    fallen = {case.collapse.member: case for case in reversed(cases) if case.collapse}
    for member, case in fallen.items():
        count = sum(bool(own.collapse and own.collapse.member == member) for own in cases)
        yield replace(collapse_check(member, count, "pushes"), governing=case.name, note=f"The push {case.shortfall}")
    if short := next((case for case in cases if case.shortfall), None):
        yield not_checked(TARGET_DISPLACEMENT, "action", f"The push {short.shortfall}", withhold=True)
    for check in worst_of({case.name: measures(case.response) for case in cases}, "worst push"):
        if short and check.verdict == "pass":
            note = f"A push did not reach its target, so the demand is at least {check.demand:.4g}."
            check = replace(withheld(check, note), demand=math.nan)
        yield check
