"""The global search, for bands that share only the viewing angle."""
