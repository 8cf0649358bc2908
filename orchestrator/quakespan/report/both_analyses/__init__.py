"""The report of `quakespan verify`."""
