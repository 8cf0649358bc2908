"""Static nonlinear analysis: Annex H, N2, modal pushover and incremental response spectrum analysis."""
