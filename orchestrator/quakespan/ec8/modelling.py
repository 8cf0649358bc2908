"""Recommended values for the mass and stiffness of the model."""

CONCRETE_DENSITY = 2.5  # t/m³, reinforced

# The share of a deck's uncracked torsional stiffness that counts (EN 1998-2 2.3.6.1). The standard ignores that of
# open sections and slabs; one per cent stands for nothing, and still holds the deck's masses in place.
TORSION_FACTORS = {
    "prestressed-box": 0.5,
    "reinforced-box": 0.3,
    "concrete-open": 0.01,
    "concrete-slab": 0.01,
    "steel": 1.0,
    "composite": 1.0,
}

DUCTILE_DECK_TORSION = 0.7  # of those shares, where the deck of a ductile bridge is verified (5.6.3.6)

# Equivalent viscous damping in a linear analysis (EN 1998-2 4.1.3, and 7.5.2.4 for low-damping rubber).
DAMPING = {"welded": 0.02, "bolted": 0.04, "prestressed": 0.02, "reinforced": 0.05, "rubber": 0.05}

# ψ2,1: the share of the traffic load that moves with the deck (EN 1998-2 4.1.2).
TRAFFIC_FACTORS = {"footbridge": 0.0, "road": 0.0, "busy-road": 0.2, "railway": 0.3}


def stiffness_by_curvature(gross: float, secant: float) -> float:
    """E·I_eff = 0.08·E·I_g + M_y/φ_y in kN·m², from E·I_g and that secant (Annex C, method 1)."""
    return 0.08 * gross + secant


def stiffness_by_resistance(resistance: float, yield_strain: float, effective_depth: float, factor: float) -> float:
    """E·I_eff = 1.2·M_Rd/φ_y in kN·m², with φ_y = factor·ε_sy/d (Annex C, method 2; φ_y is unconfirmed)."""
    return 1.2 * resistance * effective_depth / (factor * yield_strain)
