"""The report of `quakespan fragility`."""
