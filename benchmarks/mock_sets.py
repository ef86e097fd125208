"""Simulated data sets with known truths: the eight fits that `depth.py --seeds 0` leaves."""

import math
from dataclasses import replace
from itertools import product
from typing import NamedTuple

import numpy as np
from common import OUTPUT, PULSARS

from twinbeam.data.binned.phaseogram import Array, Phaseogram
from twinbeam.fit.fit_file import read_fit
from twinbeam.fit.result import FitResult
from twinbeam.inference.intervals.quantities import NAMES
from twinbeam.model.canonical import order_beams, quiet_phase
from twinbeam.model.equations import beam_counts, expected_counts
from twinbeam.model.parameters import MODELS, BandParameters, Model, derive

TRUTHS = tuple(product(PULSARS, MODELS))
BRIGHTNESS = {"bright": (1, 400), "middling": (1 / 7, 200), "faint": (1 / 50, 100)}
"""The share of the real pulsar's counts, and the bins of a band."""
_WEIGHTS = (0.8, 1.2)
"""Of a beta distribution, which is not the one that twinbeam's replicas assume."""


class MockSet(NamedTuple):
    label: dict[str, object]
    model: Model
    theta_a_deg: float
    truths: list[BandParameters]
    bands: list[Phaseogram]

    def true_values(self, fit: FitResult) -> list[dict[str, float]]:
        """For each band, with the beams named by the same rule as the fit's."""
        best, view, values = fit.best, self.theta_a_deg, []
        quiet = quiet_phase([band.parameters for band in best.bands], best.theta_a_deg, fit.model)
        for band in order_beams(self.truths, view, self.model, quiet):
            fluxes = beam_counts(np.linspace(0, 1, 401), band, view, self.model, 50).sum(axis=1)
            known = (
                vars(band) | vars(derive(band, view)) | {"beam1_share": fluxes[0] / fluxes.sum()}
            )
            values.append({name: float(known[name]) for name in NAMES})
        return values


def mock_set(number: int, seed: int, third_peak: float = 0.0) -> MockSet:
    """Sets go through the truths, then the brightnesses, then raw and weighted counts.

    `third_peak` is the share of the pulsed counts that is added in the middle of the off-pulse.
    """
    rng = np.random.default_rng([seed, number])
    pulsar, model = TRUTHS[number % 8]
    brightness, weighted = list(BRIGHTNESS)[number // 8 % 3], bool(number // 24 % 2)
    share, bins = BRIGHTNESS[brightness]
    source = read_fit(OUTPUT / f"{pulsar}_{model}_standard_0.json").best
    shift, edges, truths = rng.random(), np.linspace(0, 1, bins + 1), []
    for band in source.bands:
        old, scale = band.parameters, share * band.bins / bins
        changes = {"ln_n0": old.ln_n0 + math.log(scale), "background": old.background * scale}
        truths.append(replace(old, t0=(old.t0 + shift) % 1, **changes))
    lag = (edges[:-1] - quiet_phase(truths, source.theta_a_deg, model) + 0.5) % 1 - 0.5
    peak = np.exp(-0.5 * (lag / 0.02) ** 2)
    bands = []
    for band, truth in zip(source.bands, truths, strict=True):
        expected = expected_counts(edges, truth, source.theta_a_deg, model)
        expected += third_peak * (expected - truth.background).sum() * peak / peak.sum()
        bands.append(
            Phaseogram(band.name, edges, *_draw(expected, weighted, rng), {"simulated": True})
        )
    label = {"truth": f"{pulsar} {model}", "brightness": brightness, "weighted": weighted}
    return MockSet(label, model, source.theta_a_deg, truths, bands)


def _draw(expected: Array, weighted: bool, rng: np.random.Generator) -> tuple[Array, Array | None]:
    if not weighted:
        return rng.poisson(expected).astype(float), None
    bins = np.repeat(np.arange(expected.size), rng.poisson(expected * sum(_WEIGHTS) / _WEIGHTS[0]))
    weights = rng.beta(*_WEIGHTS, bins.size)
    return np.bincount(bins, weights, expected.size), np.bincount(bins, weights**2, expected.size)
