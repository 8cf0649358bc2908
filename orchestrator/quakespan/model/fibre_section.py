"""A section as OpenSees fibres, with cyclic versions of the laws of the section analysis."""

from functools import partial

import numpy as np

from quakespan.ec8.steel import POISSON
from quakespan.model.assembly import ModelAssembly
from quakespan.sections.laws import SPALLED_STRAIN, Confined, Steel, Unconfined
from quakespan.sections.section import ConcreteSection, Section, SteelSection

# Concrete04 drops to nothing at its last strain. Failure is judged from rotations, which unlike a fibre's strain
# do not depend on the hinge's assumed length, so that drop is put out of reach.
NO_CRUSHING = 1.0
BAUSCHINGER = (18.0, 0.925, 0.15)  # Steel02's R0, cR1 and cR2
HARDENING_STRAINS = np.array([-1, 0, 0.5, 0.75, 1, 1.3, 1.8, 4])  # of ε_su, tension positive; the end lines go on
LEAST_ACROSS_CORNERS = 7  # fibres in a section that is not round, whose corner alone may be in compression
CRACKED_TORSION = 0.2  # of a concrete pier's gross GJ


def shear_modulus(section: Section) -> float:
    return section.shape.modulus / (2 * (1 + POISSON) if isinstance(section, SteelSection) else 2.4)


def torsion_constant(section: Section) -> float:
    return (1.0 if isinstance(section, SteelSection) else CRACKED_TORSION) * section.geometry.torsion_constant


def _material(assembly: ModelAssembly, section: Section, law: Confined | Unconfined | Steel) -> int:
    define = partial(assembly.define, "uniaxialMaterial")
    if isinstance(law, Confined):
        return define("Concrete04", -law.strength, -law.peak_strain, -NO_CRUSHING, law.modulus)
    if isinstance(law, Unconfined):
        if isinstance(section, ConcreteSection) and section.shape.fcm_mpa:
            # A best estimate: the footing holds the cover next to it, which softens on Mander's curve and stays.
            peak_strain = max(law.peak_strain, 1.1 * law.strength / law.modulus)
            return define("Concrete04", -law.strength, -peak_strain, -NO_CRUSHING, law.modulus)
        return define("Concrete01", -law.strength, -law.peak_strain, 0.0, -SPALLED_STRAIN)
    if not (law.saturates and law.hardening):
        return define("Steel02", law.yield_strength, law.modulus, law.hardening, *BAUSCHINGER)
    # Kinematic hardening is an elastic spring beside a part that yields. Here that spring levels off in tension.
    # Steel4 has both in one material, but gives spikes of stress on reversal.
    rest, strains = 1 - law.hardening, law.ultimate_strain * HARDENING_STRAINS
    stresses = -law(-strains) - rest * law.modulus * np.clip(strains, -law.yield_strain, law.yield_strain)
    yielding = define("Steel02", rest * law.yield_strength, rest * law.modulus, 0.0, *BAUSCHINGER)
    hardening = define("ElasticMultiLinear", 0.0, "-strain", *strains.tolist(), "-stress", *stresses.tolist())
    return define("Parallel", yielding, hardening)


def add_fibre_section(assembly: ModelAssembly, section: Section, fibres_across: float) -> int:
    """Define a fibre section once, and return its tag. Its own y is the bridge's x, and its z the bridge's y."""
    if section in assembly.sections:
        return assembly.sections[section]
    if not section.geometry.round:
        fibres_across = max(fibres_across, LEAST_ACROSS_CORNERS)
    materials = [_material(assembly, section, zone.law) for zone in section.zones]
    torsional_stiffness = shear_modulus(section) * torsion_constant(section)
    tag = assembly.sections[section] = assembly.define("section", "Fiber", "-GJ", torsional_stiffness)
    for material, zone in zip(materials, section.zones, strict=True):
        for x, y, area in section.fibres(zone.patches, fibres_across).round(12).tolist():
            assembly.add("fiber", x, y, area, material)
    return tag
