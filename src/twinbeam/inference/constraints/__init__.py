"""Fits within limits from outside the data."""
