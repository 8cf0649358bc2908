"""The detailing of a concrete pier's hinge zones (EN 1998-2 6.2 and 6.5.1)."""
