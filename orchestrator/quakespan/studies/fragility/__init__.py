"""How a bridge fares at other intensities than that of its design."""
