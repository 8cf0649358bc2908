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
    """A curve, which stands for all that its label names."""

    label: str
    curve: CapacityCurve
    bound: Bound
    rank: int  # among the curves of its case, which has the main mode first

    @property
    def end(self) -> float:
        return float(self.curve.displacement.max())

    @property
    def target_point(self) -> tuple[float, float] | None:
        """Its displacement and shear, if the push got there."""
        target = self.curve.target
        state = None if target is None else first_reaching(self.curve.displacement, target)
        return None if target is None or state is None else (target, float(at_state(self.curve.shear, state)))

    def before_target(self, displacement: float) -> bool:
        """A target that was not found lies beyond the whole curve."""
        return self.curve.target is None or displacement <= self.curve.target


class DeckShape(NamedTuple):
    label: str
    displacements: Array  # by support
    short: bool


def merged(named: Sequence[tuple[str, T]], alike: Callable[[T, T], bool]) -> list[tuple[str, T]]:
    """The first of each kind, under all their names. Two senses become one name with ±."""
    groups: list[tuple[list[str], T]] = []
    for name, item in named:
        if names := next((names for names, first in groups if alike(first, item)), None):
            names.append(name)
        else:
            groups.append(([name], item))
    return [(_joined(names), item) for names, item in groups]


def _either(name: str) -> str:
    return _SENSE.sub("±", name, count=1)


def _joined(names: Sequence[str]) -> str:
    either = [_either(name) for name in names]
    kept = (both if either.count(both) > 1 else name for name, both in zip(names, either, strict=True))
    return " and ".join(dict.fromkeys(kept))


def _at_bound(results: PushoverEvaluation, bound: Bound, label: str) -> str:
    return f"{label}, {bound} bound" if len(results.cases) > 1 else label


def _near(a: float | None, b: float | None) -> bool:
    if a is None or b is None:
        return a is b
    return math.isclose(a, b, rel_tol=ALIKE, abs_tol=1e-9) or (math.isnan(a) and math.isnan(b))


def _close(a: Array, b: Array) -> bool:
    return bool(np.abs(a - b).max() <= ALIKE * np.abs(a).max())


def same_curve(a: LabelledCurve, b: LabelledCurve) -> bool:
    """Where a push ends matters only if that is short of its target."""
    one, other = a.curve, b.curve
    at = np.linspace(0, min(a.end, b.end), 50)
    return (
        (one.reference, a.rank, set(one.targets)) == (other.reference, b.rank, set(other.targets))
        and _near(one.target, other.target)
        and _near(one.gamma, other.gamma)
        and (bool(a.target_point and b.target_point) or _near(a.end, b.end))
        and _close(*(np.interp(at, own.displacement, own.shear) for own in (one, other)))
    )


def same_sequence(a: LabelledCurve, b: LabelledCurve) -> bool:
    """Mirror images have one curve, but other hinges."""
    one, other = ({event[:3]: event.displacement for event in own.curve.events} for own in (a, b))

    def agrees(key: tuple[str, str, Stage]) -> bool:
        if key in one and key in other:
            near = math.isclose(one[key], other[key], rel_tol=ALIKE_EVENTS)
            return near and a.before_target(one[key]) == b.before_target(other[key])
        own, at = (a, one[key]) if key in one else (b, other[key])
        return not own.before_target(at) and at >= (1 - ALIKE_EVENTS) * min(a.end, b.end)

    return same_curve(a, b) and all(map(agrees, one.keys() | other.keys()))


def shown_curves(
    results: PushoverEvaluation, alike: Callable[[LabelledCurve, LabelledCurve], bool] = same_curve
) -> list[LabelledCurve]:
    found, axis = [], "xy"[results.axis]
    for bound, cases in results.cases.items():
        named = []
        for case in cases:
            sense = "".join(_SENSE.findall(case.name)[:1])
            for rank, curve in enumerate(case.curves):
                name = f"{curve.name} {sense}{axis}"
                named.append((name, LabelledCurve(name, curve, bound, rank)))
        named.sort(key=lambda pair: pair[1].rank)
        found += [replace(own, label=_at_bound(results, bound, label)) for label, own in merged(named, alike)]
    return found


def drawn(curves: Sequence[LabelledCurve]) -> list[LabelledCurve]:
    """Of very many: those that fell short, and then the main modes and the greatest targets."""
    ranked = sorted(curves, key=lambda own: (bool(own.target_point), own.rank, -(own.curve.target or 0.0)))
    return [own for own in curves if own in ranked[:MOST_DRAWN]]


def deck_shapes(results: PushoverEvaluation) -> list[DeckShape]:
    found = []
    for bound, cases in results.cases.items():
        shapes = (DeckShape(own.name, deck_profile(own.response, results.axis), bool(own.shortfall)) for own in cases)
        kinds = merged(
            [(shape.label, shape) for shape in shapes],
            lambda a, b: a.short == b.short and _close(a.displacements, b.displacements),
        )
        found += [shape._replace(label=_at_bound(results, bound, label)) for label, shape in kinds]
    return found


def merged_steps(steps: Sequence[Step]) -> list[Step]:
    def alike(a: Step, b: Step) -> bool:
        same = (a.quantity, a.member, _either(a.place), a.note) == (b.quantity, b.member, _either(b.place), b.note)
        terms = (_near(one.value, other.value) for one, other in zip(a.terms, b.terms, strict=False))
        return same and _near(a.value, b.value) and all(terms)

    return [replace(step, place=place) for place, step in merged([(step.place, step) for step in steps], alike)]


def shortfalls(results: PushoverEvaluation) -> Iterator[str]:
    """How far each push got that fell short, unless the verdict says it all."""
    for bound, cases in results.cases.items():
        texts = [(case.shortfall, _either(case.shortfall)) for case in cases if case.shortfall]
        for text, _ in merged(texts, str.__eq__):
            if len(results.cases) > 1:
                yield f"At the {bound} bound, the push {text}"
            elif text not in results.judgement.reason:
                yield f"The push {text}"
