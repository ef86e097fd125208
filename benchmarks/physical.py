"""Tests of the physical solution: physical.py TEST. docs/physical.md describes each."""

import argparse
import resource
import time
from collections.abc import Callable, Sequence
from concurrent.futures import ProcessPoolExecutor
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np
from common import PULSARS, lightcurve_bands, lightcurve_path
from prior_sets import prior_set
from scipy.stats import spearmanr

from twinbeam.config.pulsar import Pulsar
from twinbeam.data.binned.phaseogram import Phaseogram
from twinbeam.data.catalogue.viewing_angles import outside_angles
from twinbeam.fit.forms import fit_form
from twinbeam.fit.statistic import deviance, variance_scale
from twinbeam.inference.posterior.marginal import likelihood_and_sketch
from twinbeam.inference.posterior.physical import fit_physical
from twinbeam.inference.posterior.sampler import sample
from twinbeam.inference.posterior.space import Space
from twinbeam.jobs.choices import chosen_bands
from twinbeam.jobs.sources import from_binned
from twinbeam.model.equations import expected_counts
from twinbeam.model.kernel.pivoted import PLACES
from twinbeam.model.priors import Priors
from twinbeam.model.table import SHAPE

OTHERS = """J1709-4429 J1057-5226 J0007+7303 J1952+3252 J1809-2332 J0614-3329 J1048-5832 J2229+6114
J0030+0451 J0205+6449 J0357+3205 J0631+1036 J0751+1807 J1124-5916 J1357-6429 J1513-5908 J1640+2224
J1902-5105 J2043+1711 J2240+5832""".split()  # noqa: SIM905
"""Of all brightnesses. None has an outside angle."""
_SHAPE_PLACES = {row.prior_key: PLACES[row.name] for row in SHAPE if row.prior}
_FIRST_SET = 200
"""The sampler was developed on the sets before it."""


def bands_of(name: str) -> list[Phaseogram]:
    if name in PULSARS:
        return lightcurve_bands(name)
    pulsar, path = Pulsar(lightcurve=name), lightcurve_path(name)
    return [from_binned(band, path) for band in chosen_bands(pulsar, path)]


def theta_a(effort: Any, name: str, seed: int = 0, widths: float = 1) -> np.ndarray:
    """Its 5th, 50th and 95th percentile, then whether it converged, CPU-seconds and megabytes."""
    bands, start = bands_of(name), time.process_time()
    found = fit_physical(bands, "plsec", Priors(widths=widths), effort=effort, seed=seed)
    view, memory = found.intervals.theta_a_deg, resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    [(low, high)], usage = view.pieces[90], (time.process_time() - start, memory / 1024)
    checks = np.round(
        [getattr(found.sampling, k) for k in ("r_hat", "search_gap", "effective_size")], 2
    )
    row = np.array([low, view.median, high, found.sampling.converged, *usage])
    print(name, seed, widths, row.round(1), checks, flush=True)
    return row


def covered(effort: Any, number: int) -> dict[str, Any]:
    bands, truth = prior_set(number)
    found = fit_physical(bands, "plsec", Priors(), effort=effort, seed=number)
    inside = {
        k: [found.shared[k].contains(v, level) for level in (68, 90)]
        for k, v in truth.items()
        if k in found.shared
    }
    row = inside | {"converged": found.sampling.converged, "bright": truth["counts"] > 1e4}
    print(number, row, flush=True)
    return row


def halves(data: Phaseogram, rng: np.random.Generator) -> tuple[Phaseogram, Phaseogram]:
    """The photons are not known, so the sums are split as gamma variates (data thinning)."""
    assert data.variance is not None
    shape = np.maximum(data.counts / variance_scale(data) / 2, 1e-3)
    share = rng.beta(shape, shape)
    first, second = (
        replace(data, counts=s * data.counts, variance=s * data.variance)
        for s in (share, 1 - share)
    )
    return first, second


def predicted(effort: Any, name: str) -> np.ndarray:
    """Per bin, the held-out half's deviance: physical fit, then free fit. Last, the counts."""
    rng = np.random.default_rng(0)
    fitted, held_out = zip(*(halves(data, rng) for data in bands_of(name)), strict=True)
    found = fit_physical(fitted, "plsec", Priors(), effort=effort)
    free, sums = fit_form(fitted, "plsec", "auto", effort="quick").best, np.zeros(2)
    for data, own, band in zip(held_out, found.predicted, free.bands, strict=True):
        expected = expected_counts(data.edges, band.parameters, free.theta_a_deg, "plsec")
        sums += deviance(data, np.array(own.counts[1])), deviance(data, expected)
    row = np.append(sums / found.fit.bins, sum(data.counts.sum() for data in fitted))
    print(name, row.round(2).tolist(), flush=True)
    return row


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
    own, sketch = likelihood_and_sketch(bands, model, space)
    points = sample(own, sketch, effort, 0).chains[0][-1].points
    shapes = own.draw_shapes(points, rng)[0]
    values = dict(zip(space.keys, space.natural(points.y).T, strict=True))
    values |= {key: shapes[..., place] for key, place in _SHAPE_PLACES.items()}
    return {key: (drawn.mean(), drawn.var()) for key, drawn in values.items()}


def priors(each: Callable[..., list], effort: str, _sets: int) -> None:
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


def coverage(each: Callable[..., list], effort: str, sets: int) -> None:
    rows = each(partial(covered, effort), range(_FIRST_SET, _FIRST_SET + sets))
    print(f"{sum(row['converged'] for row in rows)} of {sets} converged; all, faint, bright:")
    for name in (name for name, value in rows[0].items() if isinstance(value, list)):
        kinds = ((True, False), (False,), (True,))
        shares = [np.mean([r[name] for r in rows if r["bright"] in kind], axis=0) for kind in kinds]
        print(name, np.round(100 * np.array(shares)).tolist())


def seeds(each: Callable[..., list], effort: str, _sets: int) -> None:
    names = [*PULSARS, *OTHERS]
    rows = np.array(
        [each(partial(theta_a, effort), names, [seed] * len(names)) for seed in range(3)]
    )
    spread = np.ptp(rows[..., :3], axis=0)
    print(f"within 3 and 5 deg: {(spread <= [5, 3, 5]).all(axis=1).sum()} of {len(names)}")
    print(
        f"converged: {rows[..., 3].sum():.0f} of {rows[..., 3].size}; MB {rows[..., 5].max():.0f}"
    )
    print(
        f"CPU-s: the four {np.median(rows[:, :4, 4]):.1f}, others {np.median(rows[:, 4:, 4]):.1f}"
    )


def angles(each: Callable[..., list], effort: str, _sets: int) -> None:
    truth = np.array([known.angle for known in outside_angles().values()])
    low, median, high = np.array(each(partial(theta_a, effort), outside_angles())).T[:3]
    print(f"rank correlation {spearmanr(median, truth).statistic:.2f}")
    print(f"inside {((low <= truth) & (truth <= high)).sum()}; width {np.median(high - low):.0f}")
    print(f"mean error {np.abs(median - truth).mean():.1f}, bias {(median - truth).mean():.1f}")
    print(f"one angle for all, their median: {np.abs(truth - np.median(truth)).mean():.1f}")


def widths(each: Callable[..., list], effort: str, _sets: int) -> None:
    names = [*PULSARS, *OTHERS[::3]]
    usual, *changed = (
        np.array(each(partial(theta_a, effort, widths=factor), names))[:, 1]
        for factor in (1, 0.5, 2)
    )
    for words, medians in zip(("halved", "doubled"), changed, strict=True):
        moved = np.abs(medians - usual)
        print(f"{words}: the median moves by {np.median(moved):.1f} deg, at most {moved.max():.0f}")


def prediction(each: Callable[..., list], effort: str, _sets: int) -> None:
    rows = np.array(each(partial(predicted, effort), OTHERS))
    faint, bright = np.split(rows[np.argsort(rows[:, 2]), :2], 2)
    for words, own in (("fainter half", faint), ("brighter half", bright)):
        wins = (own[:, 0] < own[:, 1]).sum()
        print(
            f"{words}: physical, free {np.median(own, axis=0).round(2)}; physical better in {wins}"
        )


def predictive(each: Callable[..., list], effort: str, _sets: int) -> None:
    rows = np.array(each(partial(misfit, effort), OTHERS))
    print("with the error, beams alone, moved, away, receding")
    print(f"median {np.median(rows, axis=0).round(2)}, most {rows.max(axis=0).round(2)}")


def main() -> None:
    every = priors, coverage, seeds, angles, widths, prediction, predictive
    tests = {test.__name__: test for test in every}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("test", choices=tests)
    parser.add_argument("--effort", default="standard")
    parser.add_argument("--sets", type=int, default=200)
    parser.add_argument("--workers", type=int, default=2)
    given = parser.parse_args()
    with ProcessPoolExecutor(given.workers) as pool:

        def each(function: Callable[..., Any], *arguments: Sequence[Any]) -> list[Any]:
            return list(pool.map(function, *arguments))

        tests[given.test](each, given.effort, given.sets)


if __name__ == "__main__":
    main()
