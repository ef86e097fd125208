"""Tests of the physical solution: physical.py TEST. docs/physical.md describes each."""

import argparse
import time
from collections.abc import Callable, Sequence
from concurrent.futures import ProcessPoolExecutor
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np
from pulsars import BRIGHT, OTHERS, bands_of

from twinbeam import Likelihood, Profile
from twinbeam.data.binned.phaseogram import Phaseogram
from twinbeam.fit.statistic import variance_scale
from twinbeam.inference import nested_sampling
from twinbeam.inference.posterior.anchored import anchored_likelihood
from twinbeam.inference.posterior.physical import fit_physical
from twinbeam.inference.posterior.plans import PLANS
from twinbeam.inference.posterior.sampler import sample
from twinbeam.inference.posterior.space import Space
from twinbeam.model.kernel.pivoted import PLACES
from twinbeam.model.priors import Priors
from twinbeam.model.table import SHAPE

_SEEN = "theta_a_deg", "rho_sin_theta_a", "z_cos_theta_a"
_SHAPE_PLACES = {row.prior_key: PLACES[row.name] for row in SHAPE if row.prior}


def split(data: Phaseogram, part: float, rng: np.random.Generator) -> tuple[Phaseogram, Phaseogram]:
    """The photons are not known, so the sums are split as gamma variates (data thinning)."""
    assert data.variance is not None
    shape = np.maximum(data.counts / variance_scale(data), 2e-3)
    share = rng.beta(part * shape, (1 - part) * shape)
    first, second = (
        replace(data, counts=s * data.counts, variance=s * data.variance)
        for s in (share, 1 - share)
    )
    return first, second


def misfit(effort: Any, name: str) -> np.ndarray:
    """Per bin, the deviance with the model's error and without; then shares, and the modes."""
    found = fit_physical(bands_of(name), "plsec", Priors(), effort=effort)
    deviances = sum(band.deviance for band in found.predicted), found.fit.best.deviance
    shares = [found.median_share(key) for key in ("away_share", "receding_share")]
    moved = max(band.moved_share for band in found.predicted)
    row = np.array([*np.divide(deviances, found.fit.bins), moved, *shares])
    print(name, row.round(2), [round(mode.weight, 2) for mode in found.intervals.modes], flush=True)
    return row


def moments(effort: Any, model: str, name: str) -> dict[str, tuple[float, float]]:
    """The posterior mean and variance of each parameter that has a normal prior."""
    bands, space, rng = bands_of(name), Space(Priors(), 1), np.random.default_rng(0)
    own = anchored_likelihood(bands, model, space, PLANS[effort], 0)
    points = sample(own, PLANS[effort], 0).points
    values = dict(zip(space.keys, space.natural(own.space.unfolded(points.y, rng)).T, strict=True))
    shapes = own.folded.draw_shapes(points, rng)[0]
    values = {key: drawn for key, drawn in values.items() if Priors().normal(key)}
    values |= {key: shapes[..., place] for key, place in _SHAPE_PLACES.items()}
    return {key: (drawn.mean(), drawn.var()) for key, drawn in values.items()}


def sampled(sampler: Any, effort: Any, name: str) -> tuple[np.ndarray, float, bool]:
    """The draws of ΘA, ln Z, and whether the sampler converged."""
    if sampler != "unguided":
        found = fit_physical(bands_of(name), "plsec", Priors(), effort=effort, sampler=sampler)
        sampling = found.sampling
        return found.draws.columns["theta_a_deg"], sampling.ln_evidence, sampling.converged
    like = Likelihood(Profile(name, bands_of(name)), prior="physical", effort=effort)
    plain = nested_sampling.sample(
        like.log_likelihood,
        like.prior_transform,
        len(like.names),
        live_points=PLANS[effort].live_points,
        periodic=[like.names.index("t0")],
    )
    return plain.draws[:, 0], plain.ln_evidence, plain.converged


def both_samplers(other: str, effort: Any, name: str) -> np.ndarray:
    """For ours and the other: ΘA's three percentiles, ln Z, convergence and CPU-seconds."""
    rows = []
    for sampler in ("twinbeam", other):
        start = time.process_time()
        angles, *sampling = sampled(sampler, effort, name)
        rows.append([*np.percentile(angles, [5, 50, 95]), *sampling, time.process_time() - start])
    print(name, np.round(rows, 2).tolist(), flush=True)
    return np.array(rows)


def ranks_of_the_whole(effort: Any, name: str) -> np.ndarray:
    """The ranks of the medians from all the counts, among the draws from each of two sixteenths."""
    bands, rng = bands_of(name), np.random.default_rng(1)
    first, rest = zip(*(split(data, 1 / 16, rng) for data in bands), strict=True)
    second = [split(data, 1 / 15, rng)[0] for data in rest]
    whole, *parts = (
        fit_physical(own, "plsec", Priors(), effort=effort) for own in (bands, first, second)
    )
    medians = {key: np.median(whole.draws.columns[key]) for key in _SEEN}
    ranks = np.array([[np.mean(p.draws.columns[k] < medians[k]) for k in _SEEN] for p in parts])
    print(name, ranks.round(2).tolist(), [found.fault for found in (whole, *parts)], flush=True)
    return ranks


def outside(each: Callable[..., list], effort: str, other: str = "dynesty") -> None:
    rows = np.array(each(partial(both_samplers, other, effort), OTHERS[1::2]))
    apart = np.abs(rows[:, 0, :4] - rows[:, 1, :4])
    print(f"within 4 deg and 0.5: {(apart <= [4, 4, 4, 0.5]).all(axis=1).sum()} of {len(rows)}")
    print(f"median CPU-s, ours and dynesty's: {np.median(rows[..., 5], axis=0).round()}")


def unguided(each: Callable[..., list], effort: str) -> None:
    outside(each, effort, "unguided")


def fewer(each: Callable[..., list], effort: str) -> None:
    held = np.abs(np.array(each(partial(ranks_of_the_whole, effort), BRIGHT)) - 0.5) <= 0.45
    print(f"held: {held.sum(axis=(0, 1))} of {2 * len(held)}, or {held.mean():.0%}")


def priors(each: Callable[..., list], effort: str) -> None:
    """Empirical Bayes: at its optimum, the posteriors average to the prior."""
    for model in ("plsec", "mlp"):
        rows = each(partial(moments, effort, model), OTHERS)
        for key in rows[0]:
            means, variances = np.transpose([row[key] for row in rows])
            prior = Priors().of_shape(key, model) if key in _SHAPE_PLACES else Priors().normal(key)
            print(
                model,
                key,
                prior,
                f"{means.mean():.2f} {np.sqrt(means.var() + variances.mean()):.2f}",
            )


def predictive(each: Callable[..., list], effort: str) -> None:
    rows = np.array(each(partial(misfit, effort), OTHERS))
    print("with the error, beams alone, moved, away, receding")
    print(f"median {np.median(rows, axis=0).round(2)}, most {rows.max(axis=0).round(2)}")


def main() -> None:
    every = priors, outside, unguided, fewer, predictive
    tests = {test.__name__: test for test in every}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("test", choices=tests)
    parser.add_argument("--effort", default="standard")
    parser.add_argument("--workers", type=int, default=2)
    given = parser.parse_args()
    with ProcessPoolExecutor(given.workers) as pool:

        def each(function: Callable[..., Any], *arguments: Sequence[Any]) -> list[Any]:
            return list(pool.map(function, *arguments))

        tests[given.test](each, given.effort)


if __name__ == "__main__":
    main()
