"""The physical solution, from phaseograms to its fit, intervals and draws (docs/physical.md)."""

import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np
from astropy.table import Table
from numpy.random import Generator

from twinbeam.data.binned.phaseogram import Array, Phaseogram
from twinbeam.fit.effort import EffortName
from twinbeam.fit.joint import progress_bar
from twinbeam.fit.local import without_search
from twinbeam.fit.result import BandFit, FitResult, Minimum
from twinbeam.fit.statistic import deviance
from twinbeam.inference.intervals.record import (
    LEVELS,
    BandIntervals,
    Interval,
    Intervals,
    Predicted,
    Sampling,
)
from twinbeam.inference.posterior.agreement import stray_band
from twinbeam.inference.posterior.anchored import anchored_likelihood
from twinbeam.inference.posterior.beaming import unlikely_shares
from twinbeam.inference.posterior.bins import pedestal
from twinbeam.inference.posterior.convergence import Diagnosis
from twinbeam.inference.posterior.draws import SHARED, Draws, geometry_values, row_of
from twinbeam.inference.posterior.marginal import Points
from twinbeam.inference.posterior.plans import PLANS
from twinbeam.inference.posterior.predictive import Curve, curves
from twinbeam.inference.posterior.record import OF_EACH_BAND, Posterior, failed_checks
from twinbeam.inference.posterior.sampler import sample
from twinbeam.inference.posterior.separation import described, mode_numbers
from twinbeam.inference.posterior.shapes import band_parameters
from twinbeam.inference.posterior.space import ERROR, THETA_A, Space
from twinbeam.inference.posterior.summaries import credible_interval, unwrapped
from twinbeam.inference.posterior.systematic import applies_under, total_intervals
from twinbeam.model.equations import expected_counts
from twinbeam.model.form import Form
from twinbeam.model.parameters import PREFIXES, SECOND, BandParameters, Model
from twinbeam.model.priors import CONSTANTS, DEFAULTS, Priors
from twinbeam.model.working import geometry_of

_STREAM = 1_000_007
_CURVES, _CANDIDATES, _PRIOR_DRAWS = 100, 25, 2000


def fit_physical(
    bands: Sequence[Phaseogram],
    model: Model,
    priors: Priors,
    *,
    pairs: int = 1,
    effort: EffortName = "standard",
    seed: int = 0,
    sampler: str = "twinbeam",
    progress: bool = False,
) -> Posterior:
    """The result depends on the data, the priors, the effort, the seed and the sampler alone."""
    space, plan = Space(priors, pairs), PLANS[effort]
    rng = np.random.default_rng([seed, _STREAM])
    with progress_bar(f"{model} posterior", plan.stages(pairs), progress) as bar:
        likelihood = anchored_likelihood(bands, model, space, plan, seed, bar.update)
        if sampler == "dynesty":
            from twinbeam.inference.posterior.reference import sample_nested

            bar.close()
            found = sample_nested(likelihood, plan.live_points, seed, progress)
        else:
            found = sample(likelihood, plan, seed, bar.update)
            bar.update(plan.stages(pairs) - bar.n)
    every = found.points
    every.y = likelihood.space.unfolded(every.y, rng)
    points = _thinned(every, plan.draws, rng)
    shapes, shares = likelihood.marginal.draw_shapes(points, rng)
    pedestals = {data.name: pedestal(data) for data in bands}
    drawn = zip(points.y, shapes, shares, strict=True)
    rows = [_row(pedestals, model, space, *each) for each in drawn]
    meta = {"model": model, "solution": "physical", "simulated": any(d.simulated for d in bands)}
    table = Table({name: [row[name] for row in rows] for name in rows[0]}, meta=meta)
    table["mode"] = mode_numbers(Draws(table).columns)
    draws = Draws(table)

    sampling = _sampling(found.diagnosis, likelihood.survey.search_gap, priors, sampler)
    like = _parameters(pedestals, model, space, points.y[0], shapes[0], shares[0])[0][0]
    table.meta["row_of_fit"] = shown = _shown_row(bands, model, draws, like)
    best = _member(bands, model, draws, like, shown, sampling.converged)
    origin = "one geometry for all bands, under stated priors; this is one draw"
    fit = without_search(bands, model, best, "physical", origin, Form(pairs, shared=SHARED))
    fit = replace(fit, effort=effort, seed=seed)
    intervals = _intervals(bands, fit, draws, space, sampling, rng)
    return Posterior(fit, replace(intervals, stray_band=stray_band(bands)), draws)


def _sampling(diagnosis: Diagnosis, gap: float, priors: Priors, sampler: str) -> Sampling:
    r_hat, size, ln_evidence, error = diagnosis
    return Sampling(
        converged=not failed_checks(r_hat, gap, size),
        r_hat=min(r_hat, 99.0),
        search_gap=gap,
        ln_evidence=ln_evidence,
        ln_evidence_error=error,
        priors={name: priors.normal(name) for name in DEFAULTS},
        effective_size=size,
        constants={name: getattr(priors, name) for name in CONSTANTS},
        sampler=sampler,
    )


def _intervals(
    bands: Sequence[Phaseogram],
    fit: FitResult,
    draws: Draws,
    space: Space,
    sampling: Sampling,
    rng: Generator,
) -> Intervals:
    prior, columns, shown = prior_draws(space, rng), draws.columns, draws.table.meta["row_of_fit"]

    def interval(name: str, key: str) -> Interval:
        return credible_interval(name, columns[key], columns[key][shown], prior.get(key))

    shared = {name: interval(name, name) for name in columns if "." not in name and name != "mode"}
    for prefix in PREFIXES[: space.pairs]:  # γ's tail says nothing of how well it is known.
        narrowing = shared[f"{prefix}speed"].narrowing
        shared[f"{prefix}gamma"] = replace(shared[f"{prefix}gamma"], narrowing=narrowing)
    if applies_under(sampling.priors["theta_a_deg"]):
        for name, ends in total_intervals(columns, rng).items():
            shared[name] = replace(shared[name], interval_90_total=[ends])
    theta_a, per_band = shared.pop("theta_a_deg"), []
    names = [*OF_EACH_BAND, *(f"beam{beam}_share" for beam in range(1, 2 * space.pairs + 1))]
    drawn = zip(*curves(bands, fit, draws, range(_CURVES), space.priors, rng), strict=True)
    for data, own_curves in zip(bands, drawn, strict=True):
        own = {name: interval(name, f"{data.name}.{name}") for name in names}
        own |= _beaming(data.name, fit, draws, shown)
        beams = np.minimum([curve.beams for curve in own_curves], 2 * data.span)
        spread = np.swapaxes(np.quantile(beams, [0.05, 0.95], axis=0), 0, 1).tolist()
        predicted = _predicted(data, own_curves)
        per_band.append(BandIntervals(data.name, shared | own, [], spread, predicted))
    none, modes = dict.fromkeys(LEVELS, math.nan), described(columns)
    return Intervals(
        fit.model,
        fit.best.deviance,
        none,
        theta_a,
        None,
        None,
        per_band,
        fit.flags,
        sampling,
        modes,
    )


def _parameters(
    pedestals: dict[str, float], model: Model, space: Space, y: Array, shapes: Array, shares: Array
) -> tuple[list[BandParameters], Array]:
    """Each band's, and the beams' shares, with the brighter pair first."""
    x = space.working(y)
    each = zip(shapes, pedestals.values(), strict=True)
    bands = [band_parameters(x, shape, model, added) for shape, added in each]
    if space.pairs == 1 or shares[:, :2].sum() >= shares[:, 2:].sum():
        return bands, shares
    return [BandParameters.of_pairs(b.pairs[::-1]) for b in bands], np.roll(shares, 2, axis=1)


def _row(
    pedestals: dict[str, float], model: Model, space: Space, y: Array, shapes: Array, shares: Array
) -> dict[str, float]:
    parameters, shares = _parameters(pedestals, model, space, y, shapes, shares)
    named = dict(zip(pedestals, parameters, strict=True))
    return row_of(math.degrees(y[THETA_A]), math.exp(y[ERROR]), named, list(shares))


def _member(
    bands: Sequence[Phaseogram],
    model: Model,
    draws: Draws,
    like: BandParameters,
    row: int,
    converged: bool = True,
    points: int = 40_000,
) -> Minimum:
    """One draw's beams, with their deviance from about so many `points` in each band."""
    theta_a_deg, fits = float(draws.columns["theta_a_deg"][row]), []
    for data in bands:
        band = draws.band(row, data.name, like)
        samples = int(np.clip(points // data.counts.size, 2, 200))
        own = deviance(data, expected_counts(data.edges, band, theta_a_deg, model, samples))
        fits.append(BandFit.of(data, band, own, converged))
    return Minimum(theta_a_deg, tuple(fits))


def _shown_row(
    bands: Sequence[Phaseogram], model: Model, draws: Draws, like: BandParameters
) -> int:
    """Of the main mode's most central draws, that whose beams alone fit best."""
    columns, count = draws.columns, len(draws.table)
    shared = (unwrapped(k, v) for k, v in columns.items() if "." not in k and k != "mode")
    off_centre = np.max([np.abs(v.argsort().argsort() / count - 0.5) for v in shared], axis=0)
    central = np.lexsort([off_centre, columns["mode"]])[:_CANDIDATES]
    deviances = [_member(bands, model, draws, like, row, points=1000).deviance for row in central]
    return int(central[np.argmin(np.nan_to_num(deviances, nan=np.inf))])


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


def _beaming(name: str, fit: FitResult, draws: Draws, shown: int) -> dict[str, Interval]:
    def shares(row: int) -> dict[str, float]:
        band = draws.band(row, name, fit.best.bands[0].parameters)
        return unlikely_shares(band, draws.columns["theta_a_deg"][row], fit.model)

    drawn = list(map(shares, range(_CURVES)))
    return {
        key: credible_interval(key, np.array([row[key] for row in drawn]), best, None)
        for key, best in shares(shown).items()
    }


def _predicted(data: Phaseogram, drawn: Sequence[Curve]) -> Predicted:
    expected = [curve.expected for curve in drawn]
    pulsed = np.array([curve.beams.sum(axis=0) for curve in drawn]) + 1e-100
    moved = np.abs(pulsed * [curve.factor - 1 for curve in drawn]).sum(axis=1) / pulsed.sum(axis=1)
    return Predicted(
        counts=np.quantile(expected, [0.05, 0.5, 0.95], axis=0).tolist(),
        deviance=float(np.median([deviance(data, own) for own in expected])),
        moved_share=float(np.median(moved)),
    )
