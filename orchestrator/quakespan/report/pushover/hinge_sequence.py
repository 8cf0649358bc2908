"""The order in which a push's hinges yield, spall and fail, as a table."""

from typing import NamedTuple, get_args

from quakespan.analysis.history.damage import Stage
from quakespan.analysis.pushover.curves import HingeEvent
from quakespan.report.pushover.curves import LabelledCurve

STAGES: tuple[Stage, ...] = get_args(Stage)
MOST_HINGES = 40  # about a page


class HingeEvents(NamedTuple):
    """The stages of damage that one hinge reaches in a push: a row of the table."""

    label: str
    shear: float  # at its first event
    stages: list[tuple[float, bool] | None]  # each one's displacement, and whether that is before the target

    @property
    def before_target(self) -> bool:
        return any(stage and stage[1] for stage in self.stages)


class HingeSequence(NamedTuple):
    """The hinges of one push in the order in which they form, and those that the table has no room for."""

    push: LabelledCurve
    hinges: list[HingeEvents]
    left_out: list[HingeEvents]


def hinge_sequence(push: LabelledCurve) -> HingeSequence:
    by_hinge: dict[str, dict[Stage, HingeEvent]] = {}
    for event in push.curve.events:
        by_hinge.setdefault(f"{event.member}, {event.place}", {})[event.stage] = event
    rows = []
    for label, events in by_hinge.items():
        reached = {
            stage: (event.displacement, push.before_target(event.displacement)) for stage, event in events.items()
        }
        rows.append(HingeEvents(label, next(iter(events.values())).shear, [reached.get(stage) for stage in STAGES]))
    return HingeSequence(push, rows[:MOST_HINGES], rows[MOST_HINGES:])
