"""The report of `quakespan study`."""
