"""`records select`: the recorded motions of a pool that best fit a bridge's spectrum."""

import math
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from os import PathLike

import numpy as np

from quakespan.analysis.history.runs import scale_records
from quakespan.analysis.structure import Structure
from quakespan.bridge.reader import BridgeSource
from quakespan.errors import InputError
from quakespan.motions.compliance import in_range
from quakespan.motions.pairing import named_apart
from quakespan.motions.record import Motion, RecordSet, horizontal_identities
from quakespan.motions.scaling import USUAL_FACTORS
from quakespan.motions.selection import RecordPool
from quakespan.motions.sets import read_set
from quakespan.results import record_set as output

Source = str | PathLike[str]
Range = tuple[float, float]
MOST_MOTIONS = 100


def select(
    bridge: BridgeSource,
    pool: Source | Sequence[Source],
    out: Source,
    *,
    count: int = 7,
    magnitude: Range | None = None,
    distance_km: Range | None = None,
    per_event: int = 2,
    factors: Range = USUAL_FACTORS,
    margin: float | None = None,
    dt: float | None = None,
    units: str | None = None,
) -> output.BuiltSet:
    """Choose and scale `count` motions from `pool`, which is one set or several, and write them to the folder `out`.

    `magnitude`, `distance_km` (epicentral) and `factors` are each a lowest and a highest value, and at most
    `per_event` motions come from one earthquake. A motion whose files do not give one of those passes that filter.
    `margin` replaces the bridge's 1.3 on the elastic spectrum. `dt` and `units` serve files that state none.
    """
    _check(count, per_event, factors, {"--magnitude": magnitude, "--distance": distance_km, "--factors": factors})
    sources = [pool] if isinstance(pool, str | PathLike) else list(pool)
    if not sources:
        raise InputError("no pool was named", "Give a set of records to choose from.", place="--pool")
    for source in sources:
        output.refuse_overlap(source, out)
    sets = [read_set(str(source), dt=dt, units=units) for source in sources]
    name = " + ".join(records.source for records in sets)
    everything = named_apart([replace(motion, scale=1.0) for records in sets for motion in records.motions])
    motions = _distinct(
        [m for m in everything if _within(m.magnitude, magnitude) and _within(m.distance_km, distance_km)]
    )
    events = [motion.event.casefold() or f"\n{number}" for number, motion in enumerate(motions)]
    if (available := sum(min(size, per_event) for size in Counter(events).values())) < count:
        raise InputError(
            f"{count} motions are wanted, but of the pool's {len(everything)}, {len(motions)} are distinct and pass "
            f"the filters, and a limit of {per_event} an event leaves {available}",
            "Widen --magnitude or --distance, raise --per-event, lower --count, or add to the pool.",
            file=name,
        )

    structure, warnings = output.structure_for(bridge, margin)
    candidates = _pool(structure, RecordSet(name, tuple(map(_horizontal, motions))), factors)
    chosen = [motions[i] for i in candidates.choose(count, events, per_event)]
    warnings += [warning for records in sets for warning in records.warnings]
    warnings += _unknowns(chosen, magnitude, distance_km, per_event < count)
    if any(motion.scale != 1 for records in sets for motion in records.motions):
        warnings.append("The pool's own scale factors are not used: each factor applies to the record in its file.")
    if len({motion.z is None for motion in chosen}) > 1:
        warnings.append("Only some of the chosen motions have a vertical component, so the set is written without any.")
        chosen = list(map(_horizontal, chosen))

    note = (
        f"Chosen from the {len(motions)} of {len(everything)} motions in {name} that are distinct and pass the filters."
    )
    records = _scaled(structure, RecordSet(name, tuple(chosen), tuple(warnings), (note,)), factors)
    sides = {f"source_{axis}": [getattr(motion, axis).name for motion in chosen] for axis in "xy"}
    return output.save_set(structure, output.with_verticals_lifted(structure, records), out, "selected", columns=sides)


def _check(count: int, per_event: int, factors: Range, ranges: dict[str, Range | None]) -> None:
    if not isinstance(count, int | np.integer) or not 1 <= count <= MOST_MOTIONS:
        raise InputError(f"{count} motions cannot be chosen", f"Ask for 1 to {MOST_MOTIONS}.", place="--count")
    if not per_event >= 1:
        raise InputError(f"a limit of {per_event} leaves no motion", "Give 1 or more.", place="--per-event")
    for option, span in ranges.items():
        if span is not None and (len(span) != 2 or not 0 <= span[0] <= span[1]):
            raise InputError(f"{span} is not a range", "Give the lowest value, then the highest.", place=option)
    if not 1e-3 <= factors[0] <= factors[1] <= 1e3:
        raise InputError(f"{factors} cannot bound the factors", "Give bounds within 0.001 to 1000.", place="--factors")


def _within(value: float | None, span: Range | None) -> bool:
    return value is None or span is None or span[0] <= value <= span[1]


def _distinct(motions: list[Motion]) -> list[Motion]:
    """Without those that repeat a component, their own or an earlier motion's."""
    kept, seen = [], set[int]()
    for motion, (x, y) in zip(motions, horizontal_identities(motions), strict=True):
        if x != y and not seen & {x, y}:
            kept.append(motion)
            seen |= {x, y}
    return kept


def _horizontal(motion: Motion) -> Motion:
    return replace(motion, z=None, at_supports={name: _horizontal(part) for name, part in motion.at_supports.items()})


def _unknowns(chosen: list[Motion], magnitude: Range | None, distance: Range | None, by_event: bool) -> list[str]:
    unknown = {
        "magnitude": [m.name for m in chosen if magnitude and m.magnitude is None],
        "distance": [m.name for m in chosen if distance and m.distance_km is None],
        "earthquake": [m.name for m in chosen if by_event and not m.event],
    }
    return [
        f"The files of {', '.join(names)} give no {fact}, so that limit could not be applied to them."
        for fact, names in unknown.items()
        if names
    ]


def _pool(structure: Structure, records: RecordSet, bounds: Range) -> RecordPool:
    scaling = scale_records(structure, records, 1.0)
    periods, ratios = in_range(scaling)
    return RecordPool(periods, ratios / np.array(scaling.factors)[:, None], bounds)


def _scaled(structure: Structure, records: RecordSet, bounds: Range) -> RecordSet:
    """The set with its factors. Its worst periods, where `assess` looks most closely, move as those change."""
    pair = replace(records, motions=tuple(map(_horizontal, records.motions)))
    everyone, level = np.arange(len(records.motions))[None, :], output.SPARE
    for _ in range(8):
        found = _pool(structure, pair, bounds).factors(everyone, level)[0]
        scales = [min(output.rounded_up(factor), bounds[1]) for factor in found]
        pair = output.with_scales(pair, scales)
        if min(scales) == bounds[1] or scale_records(structure, pair, 1.0).compliance > math.sqrt(output.SPARE):
            break
        level *= output.SPARE
    return output.with_scales(records, scales)
