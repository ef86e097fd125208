"""The sections of a config, and their checks."""
