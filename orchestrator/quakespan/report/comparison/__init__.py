"""The report of `quakespan compare`."""
