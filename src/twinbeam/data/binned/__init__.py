"""Phaseograms, and the files that hold them."""
