"""The seismic action at another return period, and during construction."""

REFERENCE_YEARS = 475.0
HAZARD_EXPONENT = 3.0  # k of EN 1998-1 2.1(4)
CONSTRUCTION_PROBABILITY = 0.05  # the most that Annex A allows (unconfirmed)
CONSTRUCTION_EXPONENT = 0.30  # of Annex A's 0.30 to 0.40 (unconfirmed), the one that reduces the action least


def action_factor(years: float, reference_years: float, exponent: float) -> float:
    """a_g/a_gR = (T_R/T_ref)^exponent. That is 1/k in EN 1998-1 2.1(4), and k in EN 1998-2 Annex A (unconfirmed)."""
    return float((years / reference_years) ** exponent)


def construction_return_period(duration_years: float, probability: float) -> float:
    """T_Rc = 1/(1 − (1 − p)^(1/t_c)) in years (EN 1998-2 Annex A, unconfirmed)."""
    return float(1 / (1 - (1 - probability) ** (1 / duration_years)))
