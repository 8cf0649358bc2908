"""The records that a command was given, and where their analyses run."""

from dataclasses import dataclass, field

from quakespan.analysis.history.excitation import check_supports
from quakespan.analysis.history.runs import Workers
from quakespan.analysis.linear.basis import prepare_nonlinear
from quakespan.analysis.structure import Structure
from quakespan.bridge.bridge import Bridge
from quakespan.ec8.action.time_histories import MIN_MOTIONS
from quakespan.errors import InputError
from quakespan.model.fidelity import Fidelity, check_fidelity
from quakespan.motions.record import RecordSet
from quakespan.motions.sets import follows_target, read_set

MOST_SETS = 32  # kept at once, of those that are made for a spectrum


@dataclass(frozen=True, eq=False)
class ResponseHistorySettings:
    """`dt` and `units` serve the files that do not state their own. Nothing is read until it is needed."""

    source: str
    workers: Workers
    fidelity: Fidelity = "standard"
    dt: float | None = None
    units: str | None = None
    _read: dict[object, RecordSet] = field(default_factory=dict, repr=False)

    def __post_init__(self) -> None:
        check_fidelity(self.fidelity)

    def read(self, bridge: Bridge) -> RecordSet:
        """Artificial ones follow the bridge's own spectrum."""
        key = bridge.spectrum if follows_target(self.source) else None
        if key not in self._read:
            if len(self._read) >= MOST_SETS:
                del self._read[next(iter(self._read))]
            self._read[key] = read_set(self.source, dt=self.dt, units=self.units, target=bridge.spectrum)
        return self._read[key]

    def records(self, bridge: Bridge) -> RecordSet:
        """Refused if they are for other supports."""
        check_supports(bridge, found := self.read(bridge))
        return found

    def prepare(self, bridge: Bridge) -> Structure:
        return prepare_nonlinear(bridge, vertical=any(motion.z for motion in self.records(bridge).motions))


def require_enough(records: RecordSet, who: str) -> None:
    """For work that would be wasted on a set too small to give a verdict."""
    if records.independent < MIN_MOTIONS:
        problem = f"{who} needs {MIN_MOTIONS} independent motions, and the set has {records.independent}"
        raise InputError(problem, "Give a larger set, such as artificial:7.", file=records.source)
