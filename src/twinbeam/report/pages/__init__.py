"""HTML pages, the scorecard and the manuscript."""
