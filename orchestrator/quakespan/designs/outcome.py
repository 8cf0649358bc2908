"""What a design method gives: a new bridge with its checks, or the reason why there is none."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

from quakespan.analysis.demands import Demand
from quakespan.bridge.bridge import Bridge
from quakespan.evaluate.check import Check, Step
from quakespan.evaluate.linear.verification import LinearFindings
from quakespan.evaluate.verdict import Judgement


class Iterate(NamedTuple):
    """One figure of one round. `member` is empty for the bridge."""

    round: int
    member: str
    quantity: str
    value: float
    unit: str


class Obstacle(NamedTuple):
    """Why no reinforcement will do for a pier. `reason` completes a sentence."""

    pier: str
    reason: str


@dataclass(frozen=True, eq=False)
class Designed:
    method: str
    given: Bridge
    bridge: Bridge | None  # None if there is no design; the last iterate is never one
    judgement: Judgement
    history: tuple[Iterate, ...]
    governed_by: Mapping[str, str] = field(default_factory=dict)  # what set each pier's bars
    checks: tuple[Check, ...] = ()
    demands: tuple[Demand, ...] = ()
    steps: Mapping[str, tuple[Step, ...]] = field(default_factory=dict)  # by chapter
    warnings: tuple[str, ...] = ()
    assumptions: tuple[str, ...] = ()
    verification: LinearFindings | None = None  # if the method is that of `check`
