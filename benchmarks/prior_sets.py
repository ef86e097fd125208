"""Data sets simulated from the priors of the physical solution, and their truths."""

import math
from dataclasses import replace

import numpy as np

from twinbeam.data.binned.banding import FAINT_BELOW
from twinbeam.data.binned.phaseogram import Phaseogram
from twinbeam.data.binned.pulsation import h_statistic
from twinbeam.inference.posterior.bins import STRETCH
from twinbeam.inference.posterior.draws import geometry_values
from twinbeam.inference.posterior.shapes import band_parameters, shape_correlations, shape_priors
from twinbeam.inference.posterior.space import ERROR, THETA_A, Space
from twinbeam.model.equations import beam_counts
from twinbeam.model.kernel.pivoted import NORM
from twinbeam.model.priors import Priors

EDGES = np.linspace(0, 1, 101)


def prior_set(number: int, model: str = "plsec") -> tuple[list[Phaseogram], dict[str, float]]:
    """One to three bands of 300 to 300,000 pulsed counts. Odd numbers are weighted.

    Sets are drawn until one is pulsed. A choice by the data alone leaves the posterior valid.
    """
    space, rng = Space(Priors(), 1), np.random.default_rng([number, 7])
    mean, spread = shape_priors(space.priors, model, 1, 1.0, 1.0)
    norm_sd, spread[NORM] = spread[NORM], 0
    alike = shape_correlations(space.priors, 1)
    own_share = space.priors.band_error * math.sqrt(STRETCH / EDGES[1])
    while True:
        [y], total, bands = space.draw(1, rng), 300 * 1000 ** rng.random(), []
        theta_a_deg, error = math.degrees(y[THETA_A]), math.exp(y[ERROR])
        common = np.sqrt(alike) * rng.normal(size=mean.size)
        shared = error * _wandering(space.priors.error_length, rng)
        for k in range(1 + number // 2 % 3):
            shape = mean + spread * rng.normal(common, np.sqrt(1 - alike))
            band = band_parameters(space.working(y), shape, model)
            with np.errstate(all="ignore"):
                pulsed = beam_counts(EDGES, band, theta_a_deg, model, 20).sum(axis=0)
            # The counts are set afterwards, so N0 must pass its own prior, by rejection.
            if not abs(np.log(pulsed.mean() + 1e-300)) < norm_sd * math.sqrt(rng.exponential(2)):
                break
            pulsed *= total / pulsed.sum() * np.exp(shared)
            pulsed += (pulsed - pulsed.min()) * np.expm1(
                rng.normal(0, error * own_share, shared.size)
            )
            expected = pulsed + pulsed.mean() * math.exp(rng.normal(-0.5, 1))
            bands.append(_counts(f"band{k}", expected, bool(number % 2), rng))
        else:
            if sum(map(h_statistic, bands)) >= FAINT_BELOW:
                truth = {"theta_a_deg": theta_a_deg, **geometry_values(band, theta_a_deg)}
                return bands, truth | {"counts": total}


def _wandering(length: float, rng: np.random.Generator) -> np.ndarray:
    """The mean in each bin of an Ornstein-Uhlenbeck process of unit variance, round a turn."""
    lags = np.arange(size := 8 * (EDGES.size - 1))
    spectrum = np.fft.rfft(np.exp(-np.minimum(lags, size - lags) / size / length)).real.clip(0)
    values = np.fft.irfft(np.sqrt(spectrum) * np.fft.rfft(rng.normal(size=size)))
    return values.reshape(-1, 8).mean(axis=1)


def _counts(
    name: str, expected: np.ndarray, weighted: bool, rng: np.random.Generator
) -> Phaseogram:
    data = Phaseogram(name, EDGES, rng.poisson(expected).astype(float), meta={"simulated": True})
    if not weighted:
        return data
    weights = [rng.uniform(0.1, 0.9, count) for count in rng.poisson(2 * expected)]
    counts, variance = np.transpose([(own.sum(), own @ own) for own in weights])
    return replace(data, counts=counts, variance=variance)
