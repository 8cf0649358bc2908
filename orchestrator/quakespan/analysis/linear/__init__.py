"""Linear analysis with a behaviour factor: from the spectrum to the effects that EN 1998-2 verifies."""
