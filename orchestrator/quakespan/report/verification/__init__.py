"""The report of `quakespan check`."""
