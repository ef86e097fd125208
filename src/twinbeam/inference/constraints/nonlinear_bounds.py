"""Limits on t0 and on the beam-shape terms, each of which mixes several working parameters.

The compiled descent cannot hold those. SciPy draws a solution within them by ever stiffer
penalties, which is slow, and so is done only from a search's best few.
"""

import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np
from scipy.optimize import approx_fprime, least_squares

from twinbeam.data.binned.phaseogram import Array
from twinbeam.fit import limits
from twinbeam.fit.landscape import Landscape
from twinbeam.fit.polish import literal_deviance
from twinbeam.fit.result import BandFit
from twinbeam.fit.statistic import residual_slopes, residuals
from twinbeam.inference.constraints.record import Limits, overshoot
from twinbeam.model.working import CONVERSIONS, Working, from_working, is_storable, to_working

_STIFFNESS = (3, 30, 1e3, 1e5)
_MOST_STARTS = 3


def meet_limits(
    land: Landscape, found: BandFit, theta_a_deg: float, others: Sequence[Working], own: Limits
) -> BandFit | None:
    """The band within all its limits, or None if no sound solution is reached."""
    own = {name: ends for name, ends in own.items() if name not in CONVERSIONS}
    if not any(overshoot(found.parameters, own).values()):
        return found
    ends = []
    for start in [to_working(found.parameters, theta_a_deg, land.model), *others[1:_MOST_STARTS]]:
        x, converged = _draw_within(land, start, own)
        band = from_working(x, land.model)
        values = band.flat()
        band = band.with_flat({k: values[k] - miss for k, miss in overshoot(band, own).items()})
        x = to_working(band, theta_a_deg, land.model)
        kernel = land.resolved_deviance("exact", x)
        if kernel < math.inf and (literal := literal_deviance(land, band, theta_a_deg, kernel)):
            at_limit = limits.names_at_limit(x, land.box(x.theta_a))
            end = replace(found, parameters=band, deviance=literal, at_limit=at_limit)
            ends.append(replace(end, converged=converged))
    return min(ends, key=lambda end: end.deviance, default=None)


def _draw_within(land: Landscape, start: Working, own: Limits) -> tuple[Working, bool]:
    lower, upper = np.asarray(box := land.box(start.theta_a))
    x, free, data = limits.clip(start, box), lower < upper, land.data
    likelihood = land.likelihood("check")

    def whole(values: Array) -> Working:
        x[free] = values
        return x

    def beyond(values: Array) -> Array:
        """Ψ0 is an exponential, and is drawn in by its logarithm."""
        if not is_storable(whole(values), land.model):
            return np.full(len(own), np.inf)
        band = from_working(x, land.model)
        misses = overshoot(band, own)
        if misses.get("psi0_deg"):
            misses["psi0_deg"] = math.log(band.psi0_deg / np.clip(band.psi0_deg, *own["psi0_deg"]))
        return np.array(list(misses.values()))

    def misses(values: Array, weights: Array) -> Array:
        with np.errstate(all="ignore"):
            fit = residuals(data, likelihood.expected(whole(values)))
        return np.append(fit, weights * beyond(values))

    def slopes(values: Array, weights: Array) -> Array:
        expected, jacobian = likelihood.linear_model(whole(values))
        by_counts = residual_slopes(data, expected)[:, None]
        pulls = approx_fprime(values, beyond, 1e-8).reshape(len(own), -1)
        penalties = weights[:, None] * np.nan_to_num(pulls, posinf=0)
        return np.vstack([by_counts * jacobian[:, free], penalties])

    values = np.asarray(x[free])
    distance = np.maximum(np.abs(beyond(values)), 0.01)
    for stiffness in _STIFFNESS:
        bounds, weights = (lower[free], upper[free]), stiffness / distance
        end = least_squares(
            misses, values, slopes, bounds, x_scale="jac", max_nfev=80, args=(weights,)
        )
        values = end.x
    return whole(values), bool(end.success)
