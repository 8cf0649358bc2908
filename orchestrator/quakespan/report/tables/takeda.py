"""The values that each Takeda hinge was given, or took from its section."""

from quakespan.analysis.structure import Structure
from quakespan.report.tables.schedules import Schedule, ScheduleColumn
from quakespan.report.text import fixed, number, trimmed
from quakespan.sections.takeda import TakedaHinge


def takeda_schedule(structure: Structure) -> Schedule | None:
    rows = [
        (f"{column.support}, {end}, {axis}", spring)
        for column in structure.columns.values()
        for end, hinge in column.hinges.items()
        if isinstance(hinge, TakedaHinge)
        for axis, spring in zip("xy", hinge.springs, strict=True)
    ]
    fields = [
        ScheduleColumn("Hinge and sway", None, [name for name, _ in rows]),
        ScheduleColumn("M_y", "kN·m", [fixed(spring.yield_moment, 0) for _, spring in rows]),
        ScheduleColumn("EI", "MN·m²", [number(spring.stiffness / 1000) for _, spring in rows]),
        ScheduleColumn("θ_y", "rad", [fixed(spring.yield_rotation, 5) for _, spring in rows]),
        ScheduleColumn("Post-yield ratio", "", [fixed(spring.post_yield_ratio, 3) for _, spring in rows]),
        ScheduleColumn("Unloading exponent", "", [trimmed(spring.unloading_exponent) for _, spring in rows]),
    ]
    note = "These springs stand in for the fibre sections. The rotation capacity is still that of the section."
    return Schedule("Takeda hinges", fields, note) if rows else None
