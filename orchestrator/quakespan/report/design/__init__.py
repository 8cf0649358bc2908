"""The report of `quakespan design`."""
