"""Getting files from a mirror or from the web."""
