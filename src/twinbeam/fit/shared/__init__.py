"""Fits whose bands share more than the viewing angle."""
