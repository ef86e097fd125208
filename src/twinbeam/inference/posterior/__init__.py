"""The physical solution: one geometry for all bands, stated priors, and posterior draws."""
