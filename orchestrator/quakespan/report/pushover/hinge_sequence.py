"""The order in which a push's hinges yield, spall and fail, as a table."""

from typing import NamedTuple, get_args

from quakespan.analysis.history.damage import Stage
from quakespan.analysis.pushover.curves import HingeEvent
from quakespan.report.pushover.curves import LabelledCurve

STAGES: tuple[Stage, ...] = get_args(Stage)
MOST_HINGES = 40  # about a page


class HingeEvents(NamedTuple):
    label: str
    shear: float  # at its first event
    stages: list[tuple[float, bool] | None]  # each one's displacement, and whether that is before the target

    @property
    def early(self) -> bool:
        return any(stage and stage[1] for stage in self.stages)


class HingeSequence(NamedTuple):
    shown: LabelledCurve
    hinges: list[HingeEvents]
    left_out: list[HingeEvents]


def hinge_sequence(shown: LabelledCurve) -> HingeSequence:
    by_hinge: dict[str, dict[Stage, HingeEvent]] = {}
    for event in shown.curve.events:
        by_hinge.setdefault(f"{event.member}, {event.place}", {})[event.stage] = event
    rows = [
        HingeEvents(
            label,
            next(iter(own.values())).shear,
            [(e.displacement, shown.before_target(e.displacement)) if e else None for e in map(own.get, STAGES)],
        )
        for label, own in by_hinge.items()
    ]
    return HingeSequence(shown, rows[:MOST_HINGES], rows[MOST_HINGES:])
