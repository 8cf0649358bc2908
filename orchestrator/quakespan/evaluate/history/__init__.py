"""The checks of EN 1998-2 that rest on a set of response histories."""
