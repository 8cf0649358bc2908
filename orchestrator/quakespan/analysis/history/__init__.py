"""Nonlinear response history analysis under a set of ground motions."""
