"""Curvature errors of the geometry, to set beside those that the paper quotes."""

from collections.abc import Sequence

import numpy as np
from scipy.linalg import block_diag

from twinbeam.data.binned.phaseogram import Array
from twinbeam.fit.landscape import Landscape
from twinbeam.fit.result import Minimum
from twinbeam.fit.shared.descent import unexplained
from twinbeam.inference.intervals.curvature import error_along, scaled_slopes
from twinbeam.inference.paper.reproduction import GEOMETRY, Errors
from twinbeam.model.table import BACKGROUND, SHAPE
from twinbeam.model.working import NAMES

_SHAPE = np.isin(NAMES, [row.name for row in (*SHAPE, BACKGROUND)])


def geometry_errors(lands: Sequence[Landscape], best: Minimum) -> list[dict[str, Errors]]:
    """1σ of ΘA and of each band's geometry, by the Fisher matrix of the paper's own model."""
    slopes, left = [], []
    for land, band in zip(lands, best.bands, strict=True):
        slope, jacobian, free = scaled_slopes(land, band.parameters, best.theta_a_deg, GEOMETRY)
        slopes.append(slope)
        left.append(unexplained(slope, jacobian[:, free & _SHAPE]))

    def joint(parts: list[Array]) -> Array:
        theta_a = np.concatenate([part[:, 0] for part in parts])
        return np.column_stack([theta_a, block_diag(*(part[:, 1:] for part in parts))])

    columns = joint(left)
    theta_a, *own = (
        Errors(
            error_along(unexplained(columns[:, k], np.delete(columns, k, axis=1))),
            error_along(alone),
        )
        for k, alone in enumerate(joint(slopes).T)
    )
    each = iter(own)
    return [{"theta_a_deg": theta_a, **{name: next(each) for name in GEOMETRY}} for _ in lands]
