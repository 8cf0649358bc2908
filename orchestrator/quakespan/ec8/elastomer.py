"""Laminated elastomeric bearings (EN 1998-2 7.6.2 and EN 1337-3 5.3.3)."""

import numpy as np

from quakespan.units import MPA, Array

BULK_MODULUS = 2000 * MPA
LEAST_ROTATION = 0.003  # rad
FRICTION_ON_CONCRETE, FRICTION_ON_OTHERS = 0.6, 0.2  # K_f (unconfirmed)
ISOLATING_SHARE = 0.5  # bearings that take "the main part" of the seismic action isolate the deck (4.1.6)


def shape_factor(area: float, perimeter: float, layer: float) -> float:
    """S: one layer's loaded area over the area that is free to bulge."""
    return area / (perimeter * layer)


def shear_stiffness(modulus: float, area: float, rubber: float) -> float:
    """K = G·A/T_q in kN/m."""
    return modulus * area / rubber


def vertical_stiffness(modulus: float, area: float, rubber: float, shape: float) -> float:
    """K_z = A/(T_q·(1/(5·G·S²) + 1/E_b)) in kN/m (EN 1337-3 5.3.3.7)."""
    return area / (rubber * (1 / (5 * modulus * shape**2) + 1 / BULK_MODULUS))


def rectangular_overlap(dx: Array, dy: Array, length: float, width: float) -> Array:
    """A_r/A = 1 − |v_x|/a − |v_y|/b: the share of a displaced rectangular bearing that still carries load."""
    return 1 - np.abs(dx) / length - np.abs(dy) / width


def circular_overlap(displacement: Array, diameter: float) -> Array:
    """A_r/A = (δ − sin δ)/π with δ = 2·arccos(v/D): the lens common to the two plates."""
    delta = 2 * np.arccos(np.minimum(displacement / diameter, 1.0))
    return np.asarray((delta - np.sin(delta)) / np.pi)


def compression_strain(load: Array, modulus: float, reduced_area: Array, shape: float) -> Array:
    """ε_c = 1.5·F_z/(G·A_r·S)."""
    return 1.5 * load / (modulus * reduced_area * shape)


def rotation_strain(size: float, rotation: Array, layer: float, rubber: float) -> Array:
    """ε_α = a²·|α|/(2·t_i·T_q) for one direction of a bearing with equal layers."""
    return size**2 * np.abs(rotation) / (2 * layer * rubber)


def buckling_stress(shorter_side: float, modulus: float, shape: float, rubber: float) -> float:
    """The limit on F_z/A_r in kN/m²: 2·a′·G·S/(3·T_e), with a′ the shorter side of the plates (EN 1337-3 5.3.3.6)."""
    return 2 * shorter_side * modulus * shape / (3 * rubber)


def sliding_resistance(load: Array, reduced_area: Array, friction_factor: float) -> Array:
    """μ_e·F_z in kN, with μ_e = 0.1 + 1.5·K_f/σ_m and σ_m = F_z/A_r in MPa (EN 1337-3 5.3.3.6)."""
    return 0.1 * load + 1.5 * friction_factor * MPA * reduced_area
