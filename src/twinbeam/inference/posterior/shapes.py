"""A beam shape in the terms of its priors (`model.kernel.pivoted`), and in the paper's."""

import math
from dataclasses import replace

import numpy as np
from scipy.special import ndtr

from twinbeam.model.kernel import layout as at
from twinbeam.model.kernel import pivoted as of
from twinbeam.model.kernel.layout import Array
from twinbeam.model.parameters import BandParameters, Model
from twinbeam.model.priors import Priors
from twinbeam.model.user_shapes import OWN_SHAPES
from twinbeam.model.working import geometry_of, shifted_powers

PLACES = {f"eta{k + 1}": of.ETA + k for k in range(4)} | {
    f"index{k}": of.INDEX + k for k in range(4)
}
PLACES |= {"ln_psi0_deg": of.RADIUS, "alpha1": of.RADIUS + 1, "alpha2": of.RADIUS + 2}
PLACES |= {"ln_sharpness": of.SHARPNESS}
_LN_NORM_SD, _LN_BACKGROUND_SD = 10.0, 1.0


def shape_priors(
    priors: Priors, model: Model, pairs: int, pulsed: float, floor: float
) -> tuple[Array, Array]:
    """The mean and deviation of each parameter. The profile's own levels only set the units."""
    normals = np.zeros((pairs, of.WIDTH, 2))
    for name, place in PLACES.items():
        normals[:, place] = priors.of_shape(name, model)
    if shape := OWN_SHAPES.get(model):
        normals[:, of.SHARPNESS :] = [(0, k < len(shape.ranges)) for k in range(3)]
    normals[:, of.NORM] = math.log(pulsed), _LN_NORM_SD
    normals[0, of.BACKGROUND] = math.log(floor), _LN_BACKGROUND_SD
    return normals[..., 0].ravel(), normals[..., 1].ravel()


def shape_correlations(priors: Priors, pairs: int) -> Array:
    """Of each parameter between two bands. Their brightness and background are their own."""
    correlations = np.full(of.WIDTH, priors.band_correlation)
    correlations[[of.NORM, of.BACKGROUND]] = 0
    return np.tile(correlations, pairs)


def band_parameters(geometry: Array, shape: Array, model: Model) -> BandParameters:
    """From the working vector of each pair's geometry, and the band's shape in actual values."""
    pairs = [
        _pair(*each, model) for each in zip(geometry, shape.reshape(-1, of.WIDTH), strict=True)
    ]
    pairs[0] = replace(pairs[0], background=math.exp(shape[of.BACKGROUND]))
    return BandParameters.of_pairs(pairs)


def _pair(x: Array, p: Array, model: Model) -> BandParameters:
    x = x.copy()
    x[at.OWN :] = ndtr(p[of.SHARPNESS :])
    if model not in OWN_SHAPES:
        x[at.LN_SHARPNESS] = min(
            max(p[of.SHARPNESS], of.LN_SHARPNESS_RANGE[0]), of.LN_SHARPNESS_RANGE[1]
        )
    band = geometry_of(x, model)
    ln_radius, unit, height = max(p[of.RADIUS], of.LEAST_LN_RADIUS), 1.0, -of.LN_PIVOT
    if model == "mlp":
        height = ln_radius**2 * band.sharpness / (band.sharpness + 1)
        unit = height / (ln_radius * (band.sharpness * ln_radius) ** band.sharpness)
    index = np.append(p[of.INDEX : of.RADIUS], 0)
    norm = np.append(p[of.NORM], p[of.ETA : of.INDEX]) - height * index
    radius = [ln_radius, *p[of.RADIUS + 1 : of.BACKGROUND], 0, 0]
    in_ln_epsilon = shifted_powers(1.0, math.log(band.gamma)) @ np.transpose(
        [norm, unit * index, radius]
    )
    (ln_n0, *eta), indices, (ln_psi0, *alpha) = in_ln_epsilon.T.tolist()
    return replace(
        band,
        ln_n0=ln_n0,
        eta=tuple(eta),
        index=tuple(indices[:4]),
        psi0_deg=math.exp(ln_psi0),
        alpha=tuple(alpha[:2]),
    )
