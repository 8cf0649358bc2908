"""The input, as rows of tables: what the file gave and what follows from it."""

from collections.abc import Iterator
from typing import NamedTuple

from quakespan.analysis.structure import Structure
from quakespan.bridge.bridge import Bridge
from quakespan.bridge.national import LinearValues
from quakespan.bridge.table import Table
from quakespan.report.schedules import SPAN_KEYS, spans_differ
from quakespan.report.text import number, trimmed
from quakespan.sections.section import Section, SteelSection
from quakespan.units import MPA, G

# By the end of a key.
_UNITS = {
    "m_per_s": "m/s",
    "kn_per_m": "kN/m",
    "mm": "mm",
    "km": "km",
    "m": "m",
    "mpa": "MPa",
    "kn": "kN",
    "s": "s",
    "g": "g",
    "years": "years",
}
_LINEAR_KEYS = (
    "effective_stiffness",
    "modal_combination",
    "components",
    "vertical_on_piers",
    "missing_mass",
    "steel_connections",
)
_LIMITS = ("min_steel_ratio", "max_steel_ratio", "bar_diameters_mm", "hoop_diameters_mm")
_OF_OTHER_METHODS = ("levels", "displacement_pattern", "stability_limit", "deformation")  # than design by force
# Where the schema's description tells how to fill a key in, more than what it is.
_LABELS = {
    "effective_stiffness": "method of Annex C",
    "vertical_on_piers": "vertical component on the piers",
    "missing_mass": "if the modes move too little mass",
    "steel_connections": "connections of steel, for its damping",
    "members": "row of Table 4.1",
    "locked_in": "moves with the soil around it",
    "behaviour_factor": "the most that q may be, along x and y",
    "low_seismicity": "low seismicity, which waives some detailing",
}


class Row(NamedTuple):
    label: str
    value: str
    unit: str = ""


def _typed(value: object) -> str:
    if isinstance(value, bool):
        return "yes" if value else "no"
    return trimmed(value) if isinstance(value, float) else str(value)


def given_row(table: Table, key: str, between: str = " to ") -> Row:
    """A key of the file, labelled by the schema, so that a new key needs nothing here."""
    value, description = getattr(table, key), type(table).model_fields[key].description or key
    parts = value if isinstance(value, tuple) else (value,)
    text = between.join(map(_typed, parts))
    unit = next((unit for end, unit in _UNITS.items() if key.endswith(f"_{end}") and "gamma" not in key), "")
    return Row(description.partition(";")[0], text, unit)


def _all_given(table: Table) -> Iterator[Row]:
    return (given_row(table, key) for key, value in table if value is not None)


def site_rows(bridge: Bridge, linear: bool = False) -> Iterator[Row]:
    site, spectrum = bridge.site, bridge.spectrum
    yield Row(
        "ground type" if len(bridge.sites) == 1 else "envelope of ground types",
        ", ".join(s.ground for s in bridge.sites),
    )
    if site.return_period_years:
        yield Row("return period", trimmed(site.return_period_years), "years")
    elif site.construction_years:
        yield Row("construction phase", trimmed(site.construction_years), "years")
    else:
        yield Row("importance class", site.importance_class)
    yield Row("γ_I, or the factor in its place", trimmed(site.action_factor(bridge.national), 4))
    if site.agr_g is not None:
        yield Row("reference acceleration a_gR", trimmed(site.agr_g), "g")
        yield Row("design acceleration a_g", trimmed(spectrum.ag / G, 4), "g")
        yield Row("spectrum type", str(site.spectrum_type))
        yield Row("soil factor S", trimmed(spectrum.soil_factor))
    if site.second_generation:
        yield from _all_given(site.second_generation)
    corners = ", ".join(trimmed(period, 3) for period in (spectrum.tb, spectrum.tc, spectrum.td))
    yield Row(f"{'equivalent' if site.tabulated else 'corner periods'} T_B, T_C, T_D", corners, "s")
    yield Row("ground displacement d_g", number(spectrum.ground_displacement, 3), "m")
    yield Row("uncorrelated beyond L_g", trimmed(bridge.uncorrelated_distance), "m")
    if site.active_fault_km is not None:
        yield Row("distance to an active fault", trimmed(site.active_fault_km), "km")
    if speed := bridge.analysis.wave_speed_m_per_s:
        yield Row("apparent wave speed along x" + ", for response histories alone" * linear, trimmed(speed), "m/s")
    if speed := site.shear_wave_m_per_s:
        yield Row("shear wave speed v_s", trimmed(speed), "m/s")
    yield Row("intended behaviour", bridge.behaviour)


def deck_rows(structure: Structure) -> Iterator[Row]:
    deck = structure.bridge.deck
    yield Row("kind", deck.kind)
    yield Row("modulus E", trimmed(deck.modulus / MPA / 1000, 4), "GPa")
    if joints := len(structure.bridge.deck_lengths) - 1:
        yield Row("joints over piers", str(joints))
    if deck.width_m:
        yield Row("width", trimmed(deck.width_m), "m")
    if deck.slope_percent:
        yield Row("slope", trimmed(deck.slope_percent), "%")
    if not spans_differ(structure.bridge):
        for key, (label, _, unit) in SPAN_KEYS.items():
            if (value := getattr(deck, key)[0]) or key != "radius_m":
                yield Row(label, trimmed(value), unit)
    yield Row("share of torsion that counts", trimmed(100 * deck.torsion_share), "%")
    yield Row("traffic mass ψ2·Q_k/g", trimmed(structure.bridge.traffic_mass, 4), "t/m")
    yield Row("weight of the whole model", number(structure.weight), "kN")
    yield Row("sum of its reactions", number(structure.reaction), "kN")


def choice_rows(bridge: Bridge, everything: bool) -> Iterator[Row]:
    """The keys that a response history does not read: all that bear on a linear one, or those that the file sets."""
    by_force = [key for key in type(bridge.design).model_fields if key not in _OF_OTHER_METHODS]
    for table, keys in ((bridge.analysis, _LINEAR_KEYS), (bridge.design, by_force)):
        changed = table.model_dump(exclude_defaults=True)
        for key in keys:
            if key in changed or (everything and key not in _LIMITS and getattr(table, key) is not None):
                yield choice_row(table, key)


def choice_row(table: Table, key: str) -> Row:
    row = given_row(table, key, ", ")
    return row._replace(label=_LABELS.get(key, row.label))


def limit_rows(bridge: Bridge) -> Iterator[Row]:
    return (given_row(bridge.design, key, ", ") for key in _LIMITS)


def national_rows(bridge: Bridge, linear: bool = False) -> Iterator[Row]:
    changed = bridge.national.model_dump(exclude_defaults=True)
    for key, value in bridge.national:
        if value is not None and (linear or key not in LinearValues.model_fields):
            row = given_row(bridge.national, key)
            yield row._replace(label=f"{row.label} (set by the file)") if key in changed else row


def section_rows(section: Section) -> Iterator[Row]:
    def stresses(label: str, *values: float) -> Row:
        return Row(label, ", ".join(trimmed(value / MPA, 4) for value in values), "MPa")

    yield Row("gross area", number(section.area), "m²")
    if isinstance(section, SteelSection):
        steel = section.shape
        yield Row("modulus E", trimmed(steel.modulus / MPA / 1000, 4), "GPa")
        yield stresses("steel f_yk, f_ym", steel.fyk, steel.fym)
        given = steel.ultimate_plastic_rotation_rad
        yield Row("rotation capacity θ_p,u", *((trimmed(given), "rad") if given else ("not given", "")))
        return
    shape = section.shape
    yield Row("cover to the hoops", trimmed(shape.cover_mm), "mm")
    if shape.splices:
        yield Row("splices start, from a hinge’s end", trimmed(shape.splices.beyond_m), "m")
    if hook := getattr(shape.hoops, "hook_deg", None):
        yield Row("hooks of the cross-ties", str(hook), "°")
    yield Row("longitudinal steel ρ_L", number(100 * section.steel_area / section.area, 3), "%")
    yield Row("confining steel ρ_s", number(100 * section.geometry.volumetric_ratio, 3), "%")
    yield Row("confinement effectiveness α", trimmed(section.effectiveness, 3))
    yield Row("concrete modulus E_cm", trimmed(shape.modulus / MPA / 1000, 4), "GPa")
    yield stresses("concrete f_ck, f_cm", shape.fck, shape.fcm)
    yield stresses("confined concrete f_cm,c", section.core.strength)
    yield Row("its ultimate strain ε_cu,c", number(section.core.ultimate_strain, 3))
    yield stresses("bars f_yk, f_ym, f_tm", shape.fyk, shape.fym, shape.ftm)
    yield Row(f"their ultimate strain ε_su, class {shape.steel_class}", trimmed(section.steel.ultimate_strain))
    yield stresses("hoops f_yk, f_ym", *shape.hoop_strengths)
