"""Reading, selecting and binning event lists."""
