"""Data sets simulated from the priors of the physical solution, and their truths."""

import math
from dataclasses import replace

import numpy as np

from twinbeam.data.binned.banding import FAINT_BELOW
from twinbeam.data.binned.phaseogram import Phaseogram
from twinbeam.data.binned.pulsation import h_statistic
from twinbeam.inference.posterior.draws import geometry_values
from twinbeam.inference.posterior.shapes import (
    band_parameters,
    falling_shape,
    shape_correlations,
    shape_priors,
)
from twinbeam.inference.posterior.space import ERROR, THETA_A, Space
from twinbeam.model.equations import beam_counts
from twinbeam.model.kernel.pivoted import BACKGROUND, NORM
from twinbeam.model.priors import STRETCH, Priors

EDGES = np.linspace(0, 1, 101)


def prior_set(number: int, model: str = "plsec") -> tuple[list[Phaseogram], dict[str, float]]:
    """One to three bands of 300 to 300,000 counts above their floor. Odd numbers are weighted.

    Sets are drawn until one is pulsed. A choice by the data alone leaves the posterior valid.
    """
    space, rng = Space(Priors(), 1), np.random.default_rng([number, 7])
    mean, spread = shape_priors(space.priors, model, 1, 1.0, 1.0)
    deviations, alike = spread[[NORM, BACKGROUND]], shape_correlations(space.priors, 1)
    spread[NORM], own_share = 0, space.priors.band_error * math.sqrt(STRETCH / EDGES[1])
    while True:
        [y], total, bands = space.draw(1, rng), 300 * 1000 ** rng.random(), []
        theta_a_deg, error = math.degrees(y[THETA_A]), math.exp(y[ERROR])
        common = np.sqrt(alike) * rng.normal(size=mean.size)
        shared = np.exp(error * _wandering(space.priors.error_length, rng))
        for k in range(1 + number // 2 % 3):
            shape = mean + spread * rng.normal(common, np.sqrt(1 - alike))
            geometry = space.working(y)
            band = band_parameters(geometry, falling_shape(geometry, shape, spread), model)
            with np.errstate(all="ignore"):
                pulsed = shared * beam_counts(EDGES, band, theta_a_deg, model, 12).sum(axis=0)
                rates = _with_background(pulsed, deviations, rng)
            if rates is None:
                break
            rates += (rates - rates.min()) * np.expm1(rng.normal(0, error * own_share, rates.size))
            bands.append(_counts(f"band{k}", total / rates.size * rates, bool(number % 2), rng))
        else:
            if sum(map(h_statistic, bands)) >= FAINT_BELOW:
                truth = {"theta_a_deg": theta_a_deg, **geometry_values(band, theta_a_deg)}
                return bands, truth | {"counts": total}


def _with_background(
    pulsed: np.ndarray, deviations: np.ndarray, rng: np.random.Generator
) -> np.ndarray | None:
    """In units of the mean height above the floor, or None if the whole set must be drawn again.

    The priors of N0 and the background are centred on that height and floor, which are not known
    beforehand. So the background is drawn evenly in its logarithm, and both must pass by rejection.
    """
    rates = pulsed + (background := pulsed.mean() * math.exp(rng.uniform(-6, 2)))
    floor = max(np.quantile(rates, 0.1), 0.02 * rates.mean())
    height = rates.mean() - floor
    pulls = np.log([height, floor / background]) / deviations
    return rates / height if floor < 7 * height and pulls @ pulls < rng.exponential(2) else None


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
