"""The errors that the curvature at one minimum gives. They know of no other minimum."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from twinbeam.data.binned.phaseogram import Array
from twinbeam.fit.landscape import Landscape
from twinbeam.fit.limits import clear_of_limits
from twinbeam.fit.result import Minimum
from twinbeam.fit.shared.descent import unexplained
from twinbeam.fit.statistic import variances
from twinbeam.model.parameters import BandParameters
from twinbeam.model.working import Working, to_working

_STEP = 1e-5


def scaled_slopes(
    land: Landscape, band: BandParameters, theta_a_deg: float, names: Sequence[str]
) -> tuple[Array, Array, np.ndarray]:
    """Of the counts over their noise: by ΘA and `names`, then by the working parameters.

    Along each of the first, the paper's other parameters stay as they are. Last comes which of the
    working parameters are free to move.
    """

    def working(name: str, step: float) -> Working:
        if name == "theta_a_deg":
            return to_working(band, theta_a_deg + step, land.model)
        moved = replace(band, **{name: getattr(band, name) + step})
        return to_working(moved, theta_a_deg, land.model)

    x = working("theta_a_deg", 0)
    expected, jacobian = land.likelihood("check").linear_model(x)
    scaled = np.asarray(jacobian) / np.sqrt(variances(land.data, expected))[:, None]
    steps = {"theta_a_deg": _STEP} | {k: _STEP * max(abs(getattr(band, k)), 1) for k in names}
    directions = [(working(k, step) - working(k, -step)) / (2 * step) for k, step in steps.items()]
    return scaled @ np.transpose(directions), scaled, clear_of_limits(x, land.box(x.theta_a))


def error_along(slope: Array) -> float:
    return 1 / max(float(np.linalg.norm(slope)), 1e-30)


def curvature_errors(
    lands: Sequence[Landscape], best: Minimum
) -> tuple[float | None, float | None]:
    """1σ of ΘA in degrees, by the Fisher matrix: with all else free, and with all else fixed.

    A parameter at a limit counts as fixed in both. None means an error of over 90°.
    """
    parts = []
    for land, band in zip(lands, best.bands, strict=True):
        slope, jacobian, free = scaled_slopes(land, band.parameters, best.theta_a_deg, ())
        parts.append(np.hstack([unexplained(slope, jacobian[:, free]), slope]))
    others_free, others_fixed = (
        e if e < 90 else None for e in map(error_along, np.vstack(parts).T)
    )
    return others_free, others_fixed
