"""The report of `quakespan pushover`."""
