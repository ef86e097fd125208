"""Folded photons against 3PC's own light curve."""
