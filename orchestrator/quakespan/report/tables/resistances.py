"""The input that only the checks read, as tables: the piers' hoops and joints, and the deck's resistances."""

from collections.abc import Iterator, Sequence

from quakespan.bridge.bridge import Bridge
from quakespan.bridge.joints import Joint
from quakespan.report.tables.schedules import Schedule, ScheduleColumn, schedule
from quakespan.report.text import trimmed

_DECK = {
    "sagging_knm": ("Sagging", "kNm"),
    "hogging_knm": ("Hogging", "kNm"),
    "lateral_moment_knm": ("Bending in plan", "kNm"),
    "vertical_shear_kn": ("Vertical shear", "kN"),
    "lateral_shear_kn": ("Shear in plan", "kN"),
    "torsion_knm": ("Torsion", "kNm"),
}


def deck_schedule(bridge: Bridge) -> Schedule | None:
    given = {key: values for key, values in bridge.deck.resistance or () if values}
    if not given:
        return None
    count = max(map(len, given.values()))
    fields = [ScheduleColumn("Span", None, [str(i + 1) for i in range(count)] if count > 1 else ["every span"])]
    for key, values in given.items():
        fields.append(ScheduleColumn(*_DECK[key], [trimmed(values[i % len(values)]) for i in range(count)]))
    return schedule("Resistance of the deck", fields)


def pier_schedules(bridge: Bridge) -> Iterator[Schedule]:
    if piers := [pier for pier in bridge.piers if pier.hoops_outside or pier.accessible is not None]:
        outside = [pier.hoops_outside for pier in piers]
        spacings = [trimmed(hoops.spacing_mm) if hoops else "" for hoops in outside]
        note = "The section’s own spacing runs that far from each end that can yield."
        fields = [
            ScheduleColumn("Name", None, [pier.name for pier in piers]),
            ScheduleColumn("Hoop spacing outside the hinges", "mm", spacings),
            ScheduleColumn("Beyond", "m", [trimmed(hoops.beyond_m) if hoops else "" for hoops in outside], note),
            ScheduleColumn("Hinges accessible", None, ["yes" if pier.is_accessible else "no" for pier in piers]),
        ]
        yield schedule("Hinge zones", fields)
    ends = [(pier, end) for pier in bridge.piers for end in ("base", "top")]
    if joints := {f"{pier.name}, {end}": joint for pier, end in ends if (joint := pier.joint_at(end))}:
        fields = [ScheduleColumn("Column’s end", None, list(joints)), *_joints(list(joints.values()))]
        yield schedule("Joints at the columns’ ends", fields, "Pairs are for along and across the deck.")


def _listed(*values: float | None, scale: float = 1.0) -> str:
    if all(value is None for value in values):
        return ""
    return ", ".join(trimmed(value and scale * value, 4) for value in values)


def _joints(joints: Sequence[Joint]) -> Iterator[ScheduleColumn]:
    yield ScheduleColumn("Depth", "m", [_listed(joint.depth_m) for joint in joints])
    yield ScheduleColumn("Effective depth", "m", [_listed(joint.effective_depth) for joint in joints])
    yield ScheduleColumn("Size", "m", [_listed(joint.along_m, joint.across_m) for joint in joints])
    yield ScheduleColumn("f_ck", "MPa", [_listed(joint.fck_mpa) for joint in joints])
    yield ScheduleColumn("f_yk", "MPa", [_listed(joint.fyk_mpa) for joint in joints])
    yield ScheduleColumn("Compression", "MPa", [_listed(*joint.compression_mpa) for joint in joints])
    yield ScheduleColumn("V_b1C", "kN", [_listed(*joint.beam_shear_kn or ()) for joint in joints])
    ratios = [_listed(j.steel_ratio_along, j.steel_ratio_across, j.steel_ratio_vertical, scale=100) for j in joints]
    yield ScheduleColumn("Steel", "%", ratios, "The third steel ratio is the vertical one.")
