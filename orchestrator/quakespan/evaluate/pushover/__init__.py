"""The checks of a pushover, and its comparison with response history."""
