"""A beam shape in the terms of its priors (`model.kernel.pivoted`), and in the paper's."""

import math

import numpy as np

from twinbeam.model.equations import Array
from twinbeam.model.kernel.falling import SCRATCH_ROWS, make_falling
from twinbeam.model.kernel.pivoted import BACKGROUND, NORM, PLACES, SHARPNESS, WIDTH, set_shape
from twinbeam.model.parameters import MODELS, BandParameters, Model
from twinbeam.model.priors import Priors
from twinbeam.model.table import SHAPE
from twinbeam.model.user_shapes import own_ranges
from twinbeam.model.working import Working, from_working

_LN_NORM_SD, _LN_BACKGROUND_SD = 10.0, 1.0


def shape_priors(
    priors: Priors, model: Model, pairs: int, pulsed: float, floor: float
) -> tuple[Array, Array]:
    """The mean and deviation of each parameter. The profile's own levels only set the units."""
    normals = np.zeros((pairs, WIDTH, 2))
    for row in SHAPE:
        if row.prior:
            normals[:, PLACES[row.name]] = priors.of_shape(row.prior_key, model)
    if model not in MODELS:
        normals[:, SHARPNESS:BACKGROUND] = 0
        normals[:, SHARPNESS : SHARPNESS + len(own_ranges(model))] = 0, 1
    normals[:, NORM] = math.log(pulsed), _LN_NORM_SD
    normals[0, BACKGROUND] = math.log(floor), _LN_BACKGROUND_SD
    return normals[..., 0].ravel(), normals[..., 1].ravel()


def shape_correlations(priors: Priors, pairs: int) -> Array:
    """Of each parameter between two bands. Their brightness and background are their own."""
    correlations = np.full(WIDTH, priors.band_correlation)
    correlations[[NORM, BACKGROUND]] = 0
    return np.tile(correlations, pairs)


def falling_shape(geometry: Working, shape: Array, spreads: Array) -> Array:
    """The shape that stands for one from the normal priors, whose deviations are `spreads`."""
    bent, scratch = np.empty((len(geometry), WIDTH)), np.empty((SCRATCH_ROWS, WIDTH))
    pairs = shape.reshape(-1, WIDTH), spreads.reshape(-1, WIDTH), np.asarray(geometry), bent
    for each in zip(*pairs, strict=True):
        make_falling(*each, scratch)
    return bent.ravel()


def band_parameters(
    geometry: Working, shape: Array, model: Model, pedestal: float = 0.0
) -> BandParameters:
    """From a row for each pair's geometry, and the band's shape in actual values."""
    x, own = Working.of_pairs(geometry), model not in MODELS
    for pair, values in zip(np.asarray(x.pairs), shape.reshape(-1, WIDTH), strict=True):
        set_shape(
            values, 0 if own else MODELS.index(model), own, pair, np.empty((pair.size, WIDTH))
        )
    x.background = math.exp(shape[BACKGROUND]) - pedestal
    return from_working(x, model)
