"""How far a fit moves when the analysis is done otherwise."""
