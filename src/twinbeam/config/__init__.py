"""A config file's reader, and the schema of each of its sections."""
