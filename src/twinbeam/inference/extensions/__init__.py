"""Whether the data need the paper's proposed extensions."""
