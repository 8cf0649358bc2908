"""The report of `quakespan assess`."""
