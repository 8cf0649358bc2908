"""Many bridges or many intensities at once: comparisons, parametric studies and fragility."""
