"""The physical solution, from phaseograms to its fit, intervals and draws (docs/physical.md)."""

import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np
from astropy.table import Table
from numpy.random import Generator

from twinbeam.data.binned.phaseogram import Array, Phaseogram
from twinbeam.errors import InputError
from twinbeam.fit.effort import EffortName
from twinbeam.fit.local import without_search
from twinbeam.fit.result import BandFit, Minimum
from twinbeam.fit.statistic import deviance
from twinbeam.inference.intervals.record import LEVELS, BandIntervals, Interval, Intervals
from twinbeam.inference.posterior import convergence
from twinbeam.inference.posterior.draws import SHARED, Draws, geometry_values, row_of
from twinbeam.inference.posterior.marginal import MarginalLikelihood, Points, likelihood_and_sketch
from twinbeam.inference.posterior.modes import beams_alone, main_peak
from twinbeam.inference.posterior.record import OF_EACH_BAND, Posterior
from twinbeam.inference.posterior.sampler import PLANS, sample
from twinbeam.inference.posterior.shapes import band_parameters
from twinbeam.inference.posterior.space import ERROR, THETA_A, Space
from twinbeam.inference.posterior.summaries import credible_interval
from twinbeam.model.equations import beam_counts, expected_counts
from twinbeam.model.form import Form
from twinbeam.model.parameters import PREFIXES, SECOND, BandParameters, Model
from twinbeam.model.priors import Priors
from twinbeam.model.working import geometry_of

_STREAM = 1_000_007
_CURVES, _PRIOR_DRAWS = 60, 2000


def fit_physical(
    bands: Sequence[Phaseogram],
    model: Model,
    priors: Priors,
    *,
    pairs: int = 1,
    effort: EffortName = "standard",
    seed: int = 0,
) -> Posterior:
    """The result depends on the data, the priors, the effort and the seed alone."""
    space, rng = Space(priors, pairs), np.random.default_rng([seed, _STREAM])
    likelihood, sketch = likelihood_and_sketch(bands, model, space)
    found = sample(likelihood, sketch, effort, seed)
    every = Points.joined([sweep.points for chain in found.chains for sweep in chain])
    if not np.isfinite(every.cost).all():
        which = ", ".join(data.name for data in bands)
        raise InputError(f"bands {which}", "have no fit under these priors", "Widen the priors")

    points = _thinned(every, PLANS[effort].draws, rng)
    shapes, shares = likelihood.draw_shapes(points, rng)
    rows = [_row(bands, model, space, *each) for each in zip(points.y, shapes, shares, strict=True)]
    meta = {"model": model, "solution": "physical", "simulated": any(d.simulated for d in bands)}
    draws = Draws(Table({name: [row[name] for row in rows] for name in rows[0]}, meta=meta))

    sampling = convergence.sampling(found.chains, found.search_costs, space)
    peak = main_peak(space, points, Points.joined([found.modes, every]))
    best, best_row = _best(bands, model, likelihood, beams_alone(likelihood, peak), rng)
    best_row["model_error"] = math.exp(peak.y[0, ERROR])
    best = replace(best, bands=tuple(replace(b, converged=sampling.converged) for b in best.bands))
    origin = "one geometry for all bands, under stated priors"
    fit = without_search(bands, model, best, "physical", origin, Form(pairs, shared=SHARED))
    fit = replace(fit, effort=effort, seed=seed)

    prior = prior_draws(space, rng)

    def interval(name: str, key: str) -> Interval:
        return credible_interval(name, draws.columns[key], best_row[key], prior.get(key))

    shared = {name: interval(name, name) for name in draws.columns if "." not in name}
    for prefix in PREFIXES[:pairs]:  # γ's tail says nothing of how well it is known.
        narrowing = shared[f"{prefix}speed"].narrowing
        shared[f"{prefix}gamma"] = replace(shared[f"{prefix}gamma"], narrowing=narrowing)
    theta_a, per_band = shared.pop("theta_a_deg"), []
    for data, band in zip(bands, best.bands, strict=True):
        names = [*OF_EACH_BAND, *(f"beam{beam}_share" for beam in range(1, 2 * pairs + 1))]
        own = {name: interval(name, f"{data.name}.{name}") for name in names}
        per_band.append(
            BandIntervals(data.name, shared | own, [], _spread(data, band, draws, model))
        )
    none = dict.fromkeys(LEVELS, math.nan)
    intervals = Intervals(
        model, best.deviance, none, theta_a, None, None, per_band, fit.flags, sampling
    )
    return Posterior(fit, intervals, draws)


def _parameters(
    model: Model, space: Space, y: Array, shapes: Array, shares: Array
) -> tuple[list[BandParameters], Array]:
    """Each band's, and the beams' shares, with the brighter pair first."""
    x = space.working(y)
    bands = [band_parameters(x, shape, model) for shape in shapes]
    if space.pairs == 1 or shares[:, :2].sum() >= shares[:, 2:].sum():
        return bands, shares
    return [BandParameters.of_pairs(b.pairs[::-1]) for b in bands], np.roll(shares, 2, axis=1)


def _row(
    bands: Sequence[Phaseogram], model: Model, space: Space, y: Array, shapes: Array, shares: Array
) -> dict[str, float]:
    parameters, shares = _parameters(model, space, y, shapes, shares)
    named = {data.name: band for data, band in zip(bands, parameters, strict=True)}
    return row_of(math.degrees(y[THETA_A]), math.exp(y[ERROR]), named, list(shares))


def _best(
    bands: Sequence[Phaseogram],
    model: Model,
    likelihood: MarginalLikelihood,
    peak: Points,
    rng: Generator,
) -> tuple[Minimum, dict[str, float]]:
    """The geometry of the peak, with each band's most probable shape."""
    shapes, [shares] = likelihood.actual(peak.u[0]), likelihood.draw_shapes(peak, rng)[1]
    given, theta_a_deg = (likelihood.space, peak.y[0], shapes, shares), math.degrees(peak.y[0, 0])
    fits = []
    for data, band in zip(bands, _parameters(model, *given)[0], strict=True):
        samples = int(np.clip(40_000 // data.counts.size, 8, 200))
        own = deviance(data, expected_counts(data.edges, band, theta_a_deg, model, samples))
        fits.append(BandFit.of(data, band, own))
    return Minimum(theta_a_deg, tuple(fits)), _row(bands, model, *given)


def _thinned(points: Points, count: int, rng: Generator) -> Points:
    """In random order. They are evenly spaced in ΘA's rank, so thinning adds no noise to it."""
    ranks = ((np.arange(count) + rng.random()) * len(points) / count).astype(int)
    return points[rng.permutation(np.argsort(points.y[:, THETA_A])[ranks])]


def prior_draws(space: Space, rng: Generator) -> dict[str, Array]:
    """Of the geometry, under the names of the posterior's columns."""
    y = space.draw(_PRIOR_DRAWS, rng)
    angles = np.degrees(y[:, THETA_A])
    pairs = (geometry_of(x[0], "plsec") for x in space.working(y))
    rows = list(map(geometry_values, pairs, angles))
    columns = {name: np.array([row[name] for row in rows]) for name in rows[0]}
    columns |= {SECOND + name: values for name, values in columns.items()}
    return columns | {"theta_a_deg": angles}


def _spread(data: Phaseogram, best: BandFit, draws: Draws, model: Model) -> list[list[list[float]]]:
    """For each beam, the 5th and the 95th percentile of its counts in each bin."""
    samples, angles = int(np.clip(400 // data.counts.size, 1, 8)), draws.columns["theta_a_deg"]
    curves = [
        beam_counts(
            data.edges, draws.band(n, data.name, best.parameters), angles[n], model, samples
        )
        for n in range(_CURVES)
    ]
    ends = np.quantile(np.minimum(curves, 2 * data.counts.max()), [0.05, 0.95], axis=0)
    return np.swapaxes(ends, 0, 1).tolist()
