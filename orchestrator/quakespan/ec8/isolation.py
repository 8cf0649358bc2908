"""Isolators and dampers (EN 1998-2 7.5 and Annex J), in kN, m and s."""

import math
from collections.abc import Iterable
from dataclasses import dataclass

COMBINATION_FACTORS = {"I": 0.60, "II": 0.70, "III": 0.90}  # ψ_fi by importance class (Annex J)
PIER_DUCTILITY = 1.5  # piers under isolators are designed for q ≤ 1.5 (7.6.3), read as a limit on their ductility
RUBBER_UPPER_BOUND = 1.5  # on the shear modulus of low-damping rubber
LEAST_CORRECTION = 0.40  # η_eff (7.5.4, unconfirmed)
SPECTRUM_GROUNDS = "ABCE"  # where a spectrum analysis may stand for a nonlinear isolating system (7.5.3, unconfirmed)
ISOLATION_MODES = 0.8  # of T_eff: shorter modes do not get the effective damping (7.5.5, unconfirmed)
# The share of a support's permanent reaction that the earthquake may take off before it must be held down (6.6.3.2).
HOLDING_DOWN_SHARES = {"ductile": 0.8, "limited-ductile": 0.5}


@dataclass(frozen=True)
class Bilinear:
    """A loop with the force F₀ at zero displacement, the post-elastic stiffness K_p and the yield displacement d_y."""

    strength: float
    post_stiffness: float
    yield_displacement: float

    @property
    def elastic_stiffness(self) -> float:
        return self.effective_stiffness(0.0)

    def effective_stiffness(self, amplitude: float) -> float:
        """K_eff = K_p + F₀/d."""
        return self.post_stiffness + self.strength / max(amplitude, self.yield_displacement)

    def energy(self, amplitude: float) -> float:
        """E_D = 4·F₀·(d − d_y), in one cycle."""
        return 4 * self.strength * max(amplitude - self.yield_displacement, 0.0)


def matching_loop(stiffness: float, damping: float, amplitude: float, yield_displacement: float) -> Bilinear:
    """The loop that has this K_eff and ξ_eff = E_D/(2π·K_eff·d²) at this amplitude."""
    strength = math.pi * damping * stiffness * amplitude**2 / (2 * (amplitude - yield_displacement))
    return Bilinear(strength, stiffness - strength / amplitude, yield_displacement)


def viscous_energy(coefficient: float, exponent: float, amplitude: float, omega: float) -> float:
    """E_D = λ(α)·F_max·d of a damper with F = C·v^α in one harmonic cycle; λ(1) = π."""
    shape = 2 ** (2 + exponent) * math.gamma(1 + exponent / 2) ** 2 / math.gamma(2 + exponent)
    return float(shape * coefficient * (omega * amplitude) ** exponent * amplitude)


def upper_bound_factor(maxima: Iterable[float], psi: float) -> float:
    """λ_U = Π(1 + (λ_max − 1)·ψ) (Annex J)."""
    return math.prod(1 + (factor - 1) * psi for factor in maxima)


def accumulation_factor(yielding: float, design: float, residual: float) -> float:
    """ρ_d = 1 + 1.35·(1 − (d_y/d_cd)^0.6)/(1 + 80·(d_cd/d_r)^1.5), for residual displacements that build up (7.7.1)."""
    return float(1 + 1.35 * max(1 - (yielding / design) ** 0.6, 0.0) / (1 + 80 * (design / residual) ** 1.5))


def damping_correction(damping: float, least: float) -> float:
    """η_eff = √(0.10/(0.05 + ξ_eff)), with a lower floor than an ordinary structure's (7.5.4)."""
    return max(math.sqrt(0.10 / (0.05 + damping)), least)
