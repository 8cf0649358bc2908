"""The checks of EN 1998-2 that rest on a linear analysis."""
