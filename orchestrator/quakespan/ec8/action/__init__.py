"""The seismic action: spectra, return periods, accelerograms and spatial variability."""
