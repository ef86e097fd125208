"""Simulated phaseograms. Each carries a mark that follows it into fits, figures and tables."""

from dataclasses import replace

import numpy as np

from twinbeam.data.binned.phaseogram import Array, Phaseogram
from twinbeam.errors import InputError
from twinbeam.inference.paper.tables import published
from twinbeam.model.equations import beam_counts, expected_counts
from twinbeam.model.parameters import BandParameters, Model

_MOST_COUNTS = 1e15
_PEAK_OVER_BACKGROUND = 3
"""The paper gives no N0, so the height of its pulses is our choice."""


def simulate(
    name: str,
    edges: Array,
    band: BandParameters,
    theta_a_deg: float,
    model: Model,
    rng: np.random.Generator,
) -> Phaseogram:
    """Draw Poisson counts from the model."""
    expected = expected_counts(edges, band, theta_a_deg, model)
    if not expected.max() < _MOST_COUNTS:
        cause = f"would have {expected.max():.2g} counts in a bin"
        raise InputError(f"band {name!r}", cause, "Lower ln_n0, or leave it out")
    if expected.min() < 0:
        cause = "has a negative background, so no counts can be drawn"
        raise InputError(f"band {name!r}", cause, "Use Fit.simulate, which knows the errors")
    counts = rng.poisson(expected).astype(float)
    return Phaseogram(name, edges, counts, meta={"simulated": True})


def simulate_published(
    pulsar: str, name: str, emin_gev: float, emax_gev: float | None, bins: int, seed: int
) -> Phaseogram:
    """Draw one band from the paper's parameters for a pulsar."""
    paper = published(pulsar)
    if (emin_gev, emax_gev) not in paper.energy_gev:
        raise InputError(
            f"band {name!r}",
            f"the paper has no such band for {pulsar}",
            f"Set emin and emax in the config to one of {paper.energy_gev}",
        )
    column = paper.energy_gev.index((emin_gev, emax_gev))
    band = paper.bands[column]
    edges, geometry = np.linspace(0, 1, bins + 1), (paper.theta_a_deg, paper.model)
    peak = beam_counts(edges, band, *geometry).sum(axis=0).max()
    band = replace(band, ln_n0=float(np.log(_PEAK_OVER_BACKGROUND * band.background / peak)))
    data = simulate(name, edges, band, *geometry, np.random.default_rng([seed, column]))
    source = f"simulated from the {pulsar} parameters of Yeung, Khangulyan & Saito (2025)"
    meta = {**data.meta, "source": source, "emin_gev": emin_gev, "emax_gev": emax_gev}
    return replace(data, meta=meta)
