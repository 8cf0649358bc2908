"""The elements of the nonlinear bearings and links. Importing a module registers its functions with `add_elements`."""

from quakespan.model.devices import dampers, isolators, restraints  # noqa: F401
