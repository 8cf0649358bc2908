"""Capacity design and second-order effects (EN 1998-2 5.3, 5.4, 5.6.3.3 and Annex G), in kN and m."""


def overstrength_factor(gamma_o: float, eta_k: float) -> float:
    """γ_o·(1 + 2·(η_k − 0.1)²) for confined concrete with η_k above 0.1 (5.3)."""
    return gamma_o * (1 + 2 * max(eta_k - 0.1, 0.0) ** 2)


def capacity_shear(gravity: float, seismic: float, moment_step: float, seismic_moment: float) -> float:
    """V_C = V_G + V_E·ΔM/M_E, with ΔM = γ_o·M_Rd − M_G (Annex G, unconfirmed)."""
    return gravity + seismic * moment_step / seismic_moment


def brittle_factor(gamma_bd1: float, elastic_shear: float, capacity: float) -> float:
    """1 ≤ γ_Bd = γ_Bd1 + 1 − q·V_Ed/V_C,o ≤ γ_Bd1 (5.6.3.3, unconfirmed)."""
    return min(max(gamma_bd1 + 1 - elastic_shear / capacity, 1.0), gamma_bd1)


def least_eccentricity(depth: float) -> float:
    """e_0 = h/30, and at least 20 mm (EN 1992-1-1 6.1)."""
    return max(depth / 30, 0.02)


def second_order_factor(q: float) -> float:
    """(1 + q)/2 in ΔM = (1 + q)/2·d_Ed·N_Ed (5.4)."""
    return (1 + q) / 2
