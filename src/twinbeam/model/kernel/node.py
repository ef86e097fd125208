"""The rows of `Workspace.nodes`. Each holds Beam1's nodes and then Beam2's."""

# The grid: E, its cosine and sine, and -1 for Beam1 or 1 for Beam2.
ANOMALY, COS, SIN, SIDE = range(4)
# The geometry: M, 1/ΔM of the cell that follows, ln γε, u, cos ψ, ψ, and ln ψ in degrees.
MEAN_ANOMALY, PER_LENGTH, LN_BOOST, ENERGY, COS_ANGLE, ANGLE, LN_ANGLE = range(4, 11)
# The rates: ln C = ln N + index × FACTOR + OFFSET.
FACTOR, OFFSET, LN_RATE, RATE = range(11, 15)
# The derivatives of ln C by ln ψ, the pivot, ln sharpness, u, cos ψ, ln γε through the extensions,
# and b = (v/c) sin ΘA through u.
BY_ANGLE, BY_PIVOT, BY_SHARPNESS, BY_ENERGY, BY_COS_ANGLE, BY_BOOST, BY_B = range(15, 22)
# The integral of C up to each node, and its derivative.
AREA, AREA_BY_ECCENTRICITY = range(22, 24)
ROWS = 24
