"""The physical solution's draws from dynesty, as an outside check on our sampler.

From the prior alone, nested sampling loses the narrow modes of a bright pulsar. So its live points
start from a guide, and the likelihood is divided by the guide's density. That changes neither the
posterior nor the evidence (posterior repartitioning: Chen et al. 2019).
"""

import numpy as np
from numpy.random import Generator
from scipy.integrate import cumulative_trapezoid
from scipy.stats import gaussian_kde

from twinbeam.data.binned.phaseogram import Array
from twinbeam.inference import nested_sampling
from twinbeam.inference.posterior.anchored import AnchoredLikelihood
from twinbeam.inference.posterior.convergence import Diagnosis, mixing, traces_of
from twinbeam.inference.posterior.record import failed_checks
from twinbeam.inference.posterior.sampler import Sampled
from twinbeam.inference.posterior.whole import GeometryLikelihood

_GRID = np.linspace(0, 1, 2001)
_PRIOR_SHARE = 0.2
_MORE_LIVE = 3


class Guide:
    """A density on the prior's unit cube. Along each axis it mixes the prior with some points."""

    def __init__(self, points: Array) -> None:
        near = np.array([gaussian_kde(axis)(_GRID) for axis in points.T])
        near /= np.trapezoid(near, _GRID)[:, None]
        self._densities = _PRIOR_SHARE + (1 - _PRIOR_SHARE) * near
        self._levels = cumulative_trapezoid(self._densities, _GRID, initial=0)

    def quantiles(self, levels: Array) -> Array:
        return np.array([np.interp(*own, _GRID) for own in zip(levels, self._levels, strict=True)])

    def ln_density(self, point: Array) -> float:
        axes = zip(point, self._densities, strict=True)
        return float(np.log([np.interp(value, _GRID, own) for value, own in axes]).sum())


def _surveyed(likelihood: AnchoredLikelihood, rng: Generator) -> Array:
    """The survey's populations, in the prior's unit cube."""
    y, space = np.vstack([run.points.y for run in likelihood.survey.runs]), likelihood.whole_space
    return space.marginals.levels(space.natural(likelihood.space.unfolded(y, rng)))


def sample_nested(
    likelihood: AnchoredLikelihood, live_points: int, seed: int, progress: bool
) -> Sampled:
    """If its two runs have not converged, it starts once more with more live points."""
    found = _two_runs(likelihood, live_points, seed, progress)
    if failed_checks(found.diagnosis.r_hat, 0, found.diagnosis.effective_size):
        return _two_runs(likelihood, _MORE_LIVE * live_points, seed, progress)
    return found


def _two_runs(
    likelihood: AnchoredLikelihood, live_points: int, seed: int, progress: bool
) -> Sampled:
    """They see only the public likelihood and prior, and stand for two chains."""
    function = GeometryLikelihood(likelihood)
    guide = Guide(_surveyed(likelihood, np.random.default_rng(seed)))
    found = nested_sampling.sample(
        lambda cube: function.ln_likelihood(function.from_cube(cube)) - guide.ln_density(cube),
        guide.quantiles,
        len(function.names),
        seed=seed,
        progress=progress,
        live_points=live_points,
        periodic=[place for place, name in enumerate(function.names) if name.endswith("t0")],
    )
    y = function.whole_points(function.from_cube(np.stack(found.of_each_run, axis=1)))
    r_hat = mixing(traces_of(y, likelihood.whole_space))[0]
    diagnosis = Diagnosis(r_hat, found.effective_size, found.ln_evidence, found.ln_evidence_error)
    return Sampled(function.points(function.from_cube(found.draws)), diagnosis)
