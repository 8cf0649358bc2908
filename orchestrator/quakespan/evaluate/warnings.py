"""Warnings about how a bridge is modelled, which are known before it is shaken."""

from collections.abc import Iterator

from quakespan.analysis.structure import Structure
from quakespan.ec8.spectra import LONGEST_PERIOD
from quakespan.evaluate.assumptions import used_sections
from quakespan.evaluate.bounds import without_bounds
from quakespan.motions.scaling import Scaling
from quakespan.sections.section import ConcreteSection

OVERDAMPED = 1.25  # times the ratio that was asked for


def input_warnings(structure: Structure) -> Iterator[str]:
    yield from structure.bridge.deck.doubts
    for name, section in used_sections(structure).items():
        yield from (f"Section {name}: {warning}" for warning in section.geometry.warnings)
        if isinstance(section, ConcreteSection) and not section.geometry.confinement.well_detailed:
            yield (
                f"Section {name}: its hoops or their legs are further apart than 6.2.1 allows, or its core is hollow. "
                "Annex E does not allow for bars that buckle, so its rotation capacity may be overestimated."
            )


def _damping(structure: Structure) -> Iterator[str]:
    damping = structure.damping
    if structure.bridge.analysis.damping.periods_s and damping.alpha:
        period = max(structure.modes.main_periods(structure.vertical), key=damping.ratio_at, default=damping.periods[0])
        if (ratio := damping.ratio_at(period)) > OVERDAMPED * damping.ratio:
            yield (
                f"The mode at {period:.2f} s gets {100 * ratio:.1f} % damping, not {100 * damping.ratio:g} %, so its "
                "response is underestimated. Widen analysis.damping.periods_s, or leave it out."
            )
    if any(structure.isolated) and not damping.alpha and not all(map(any, structure.isolation)):
        yield "Part of the deck is isolated, so damping has no term in the mass, and the other parts are underdamped."


def bound_warnings(structure: Structure) -> Iterator[str]:
    if missing := without_bounds(structure):
        yield f"Some properties were analysed at their nominal value alone: give {', '.join(missing)}."


def undamped_warning(structure: Structure) -> Iterator[str]:
    pads = [device for device in structure.bridge.bearings.values() if device.type == "elastomeric"]
    damped = structure.damping.alpha or structure.devices or any(pad.damping_ratio for pad in pads)
    if any(structure.isolated) and not damped:
        yield (
            "The deck rides on elastomeric bearings with no damping_ratio, so it is all but undamped and its "
            "displacements are overestimated. Low-damping rubber has about 0.05."
        )


def model_warnings(structure: Structure, scaling: Scaling) -> list[str]:
    found = [*input_warnings(structure), *_damping(structure)]
    if scaling.period_range[1] > LONGEST_PERIOD:
        found.append(
            f"The records are scaled up to {scaling.period_range[1]:.2f} s. The code spectrum ends at "
            f"{LONGEST_PERIOD:g} s, and its last branch was continued."
        )
    found += undamped_warning(structure)
    found += bound_warnings(structure)
    if not all(own.settled for own in structure.variants):
        found.append("The devices' effective stiffness did not settle, so the periods for scaling are approximate.")
    return found
