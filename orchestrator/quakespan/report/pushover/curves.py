"""A pushover's curves, profiles and steps, with those that coincide taken together."""

import math
import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple, TypeVar

import numpy as np

from quakespan.analysis.demands import deck_profile
from quakespan.analysis.history.damage import Stage
from quakespan.analysis.pushover.curves import CapacityCurve, at_state, first_reaching
from quakespan.bridge.devices.base import Bound
from quakespan.evaluate.check import Step
from quakespan.evaluate.pushover.evaluation import PushoverEvaluation
from quakespan.units import Array

ALIKE = 0.02  # the share by which two results may differ, and be shown as one
ALIKE_EVENTS = 0.05  # gravity alone shifts them by a few per cent from one sense to the other
MOST_DRAWN = 6  # curves

_SENSE = re.compile(r"[+−](?=[xy]\b)")
T = TypeVar("T")


@dataclass(frozen=True, eq=False)
class LabelledCurve:
    """A capacity curve that stands for all the pushes that its label names."""

    label: str
    curve: CapacityCurve
    bound: Bound
    rank: int  # among the curves of its case, which has the main mode first

    @property
    def end(self) -> float:
        return float(self.curve.displacement.max())

    @property
    def target_point(self) -> tuple[float, float] | None:
        """The displacement and the base shear at the target. None if the push did not get there."""
        target = self.curve.target
        state = None if target is None else first_reaching(self.curve.displacement, target)
        return None if target is None or state is None else (target, float(at_state(self.curve.shear, state)))

    def before_target(self, displacement: float) -> bool:
        """Whether a displacement is at or before the target. A target not found lies beyond the whole curve."""
        return self.curve.target is None or displacement <= self.curve.target


class DeckShape(NamedTuple):
    """The deck's displacements in a push. `short` says that the push fell short of its target."""

    label: str
    displacements: Array  # by support
    short: bool


def merged(named: Sequence[tuple[str, T]], alike: Callable[[T, T], bool]) -> list[tuple[str, T]]:
    """The first of each group of items that are `alike`, under all their names. Two senses become one name with ±."""
    groups: list[tuple[list[str], T]] = []
    for name, item in named:
        if names := next((names for names, first in groups if alike(first, item)), None):
            names.append(name)
        else:
            groups.append(([name], item))
    return [(_joined_names(names), item) for names, item in groups]


def _either_sense(name: str) -> str:
    return _SENSE.sub("±", name, count=1)


def _joined_names(names: Sequence[str]) -> str:
    either = [_either_sense(name) for name in names]
    kept = (both if either.count(both) > 1 else name for name, both in zip(names, either, strict=True))
    return " and ".join(dict.fromkeys(kept))


def _at_bound(results: PushoverEvaluation, bound: Bound, label: str) -> str:
    return f"{label}, {bound} bound" if len(results.cases) > 1 else label


def _values_agree(a: float | None, b: float | None) -> bool:
    if a is None or b is None:
        return a is b
    return math.isclose(a, b, rel_tol=ALIKE, abs_tol=1e-9) or (math.isnan(a) and math.isnan(b))


def _arrays_agree(a: Array, b: Array) -> bool:
    return bool(np.abs(a - b).max() <= ALIKE * np.abs(a).max())


def same_curve(a: LabelledCurve, b: LabelledCurve) -> bool:
    """Whether two curves can be shown as one. Where a push ends matters only if that is short of its target."""
    first, second = a.curve, b.curve
    displacements = np.linspace(0, min(a.end, b.end), 50)
    return (
        (first.reference, a.rank, set(first.targets)) == (second.reference, b.rank, set(second.targets))
        and _values_agree(first.target, second.target)
        and _values_agree(first.gamma, second.gamma)
        and (bool(a.target_point and b.target_point) or _values_agree(a.end, b.end))
        and _arrays_agree(*(np.interp(displacements, curve.displacement, curve.shear) for curve in (first, second)))
    )


def same_sequence(a: LabelledCurve, b: LabelledCurve) -> bool:
    """Whether two pushes have the same curve and the same hinge events. Mirror images differ in their hinges alone."""
    first, second = ({event[:3]: event.displacement for event in push.curve.events} for push in (a, b))

    def agrees(key: tuple[str, str, Stage]) -> bool:
        if key in first and key in second:
            near = math.isclose(first[key], second[key], rel_tol=ALIKE_EVENTS)
            return near and a.before_target(first[key]) == b.before_target(second[key])
        push, displacement = (a, first[key]) if key in first else (b, second[key])
        return not push.before_target(displacement) and displacement >= (1 - ALIKE_EVENTS) * min(a.end, b.end)

    return same_curve(a, b) and all(map(agrees, first.keys() | second.keys()))


def shown_curves(
    results: PushoverEvaluation, alike: Callable[[LabelledCurve, LabelledCurve], bool] = same_curve
) -> list[LabelledCurve]:
    curves, axis = [], "xy"[results.axis]
    for bound, cases in results.cases.items():
        named = []
        for case in cases:
            sense = "".join(_SENSE.findall(case.name)[:1])
            for rank, curve in enumerate(case.curves):
                name = f"{curve.name} {sense}{axis}"
                named.append((name, LabelledCurve(name, curve, bound, rank)))
        named.sort(key=lambda pair: pair[1].rank)
        curves += [replace(push, label=_at_bound(results, bound, label)) for label, push in merged(named, alike)]
    return curves


def curves_to_draw(curves: Sequence[LabelledCurve]) -> list[LabelledCurve]:
    """The curves to draw. Of too many: those that fell short, and then the main modes and the greatest targets."""
    ranked = sorted(curves, key=lambda push: (bool(push.target_point), push.rank, -(push.curve.target or 0.0)))
    return [push for push in curves if push in ranked[:MOST_DRAWN]]


def deck_shapes(results: PushoverEvaluation) -> list[DeckShape]:
    distinct = []
    for bound, cases in results.cases.items():
        named = [
            (case.name, DeckShape(case.name, deck_profile(case.response, results.axis), bool(case.shortfall)))
            for case in cases
        ]
        kinds = merged(named, lambda a, b: a.short == b.short and _arrays_agree(a.displacements, b.displacements))
        distinct += [shape._replace(label=_at_bound(results, bound, label)) for label, shape in kinds]
    return distinct


def merged_steps(steps: Sequence[Step]) -> list[Step]:
    def alike(a: Step, b: Step) -> bool:
        key_a, key_b = ((step.quantity, step.member, _either_sense(step.place), step.note) for step in (a, b))
        terms = (_values_agree(first.value, second.value) for first, second in zip(a.terms, b.terms, strict=False))
        return key_a == key_b and _values_agree(a.value, b.value) and all(terms)

    return [replace(step, place=place) for place, step in merged([(step.place, step) for step in steps], alike)]


def shortfall_warnings(results: PushoverEvaluation) -> Iterator[str]:
    """A warning of how far each push got that fell short, unless the verdict's reason says so already."""
    for bound, cases in results.cases.items():
        texts = [(case.shortfall, _either_sense(case.shortfall)) for case in cases if case.shortfall]
        for text, _ in merged(texts, str.__eq__):
            if len(results.cases) > 1:
                yield f"At the {bound} bound, the push {text}"
            elif text not in results.judgement.reason:
                yield f"The push {text}"
