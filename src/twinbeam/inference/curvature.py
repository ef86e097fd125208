"""The errors of ΘA that the curvature at one minimum gives. They know of no other minimum."""

import math
from collections.abc import Sequence

import numpy as np

from twinbeam.fit.landscape import Landscape
from twinbeam.fit.limits import clear_of_limits
from twinbeam.fit.result import Minimum
from twinbeam.fit.statistic import variance_scale
from twinbeam.fit.tied import unexplained
from twinbeam.model.kernel import layout as at
from twinbeam.model.working import to_working

_STEP_DEG = 1e-5


def curvature_errors(
    lands: Sequence[Landscape], best: Minimum
) -> tuple[float | None, float | None]:
    """1σ in degrees, by the Fisher matrix: with all else free, and with all else fixed.

    A parameter at a limit counts as fixed in both. None means an error of over 90°.
    """
    information = np.zeros(2)
    for land, band in zip(lands, best.bands, strict=True):
        below, x, above = (
            to_working(band.parameters, best.theta_a_deg + step, land.model, land.form)
            for step in (-_STEP_DEG, 0, _STEP_DEG)
        )
        expected, jacobian = land.linear_model(x)
        jacobian /= np.sqrt(expected * variance_scale(land.data))[:, None]
        # Along this direction the paper's own parameters stay as they are.
        slope = jacobian @ ((above - below) / (2 * _STEP_DEG))
        free = clear_of_limits(x, land.box(x[at.VIEW]))
        left = unexplained(slope, jacobian[:, free])
        information += np.array([left @ left, slope @ slope])
    others_free, others_fixed = (1 / math.sqrt(i) if i > 90**-2 else None for i in information)
    return others_free, others_fixed
