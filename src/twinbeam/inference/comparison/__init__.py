"""The two beam shapes against each other."""
