"""Which beam is called Beam1: exchanging the two leaves the profile as it is."""

from collections.abc import Sequence

import numpy as np

from twinbeam.model.equations import Array, beam_counts
from twinbeam.model.parameters import BandParameters, Model, exchange_beams

_EDGES = np.linspace(0, 1, 201)
_CENTRES = (_EDGES[1:] + _EDGES[:-1]) / 2
_QUIET_WIDTH = 0.2


def _beam_curves(
    bands: Sequence[BandParameters], theta_a_deg: float, model: Model, samples: int
) -> Array:
    """Of shape (bands, beams, bins)."""
    curves = [beam_counts(_EDGES, band, theta_a_deg, model, samples) for band in bands]
    return np.minimum(curves, 1e100)  # An unpolished solution can overflow between a grid's nodes.


def quiet_phase(bands: Sequence[BandParameters], theta_a_deg: float, model: Model) -> float:
    """The middle of the faintest fifth of a turn. The first pulse is the one that follows it."""
    pulsed = _beam_curves(bands, theta_a_deg, model, 2).sum(axis=1)
    noise = np.sqrt(pulsed.mean(axis=1) + [abs(band.background) for band in bands])
    profile = (pulsed / noise[:, None]).sum(axis=0)
    window = np.abs((_CENTRES[:, None] - _CENTRES + 0.5) % 1 - 0.5) < _QUIET_WIDTH / 2 + 1e-9
    return float(_CENTRES[np.argmin((window * profile).sum(axis=1))])


def order_beams(
    bands: Sequence[BandParameters], theta_a_deg: float, model: Model, quiet: float | None = None
) -> list[BandParameters]:
    """Make Beam1 the beam of the first pulse: that whose photons come sooner on average.

    Phase is counted from `quiet`, by default `quiet_phase`, so the phase zero does not matter.
    A second pair is ordered in the same way, and is the fainter of the two.
    """
    quiet = quiet_phase(bands, theta_a_deg, model) if quiet is None else quiet
    return [order_alike([band], theta_a_deg, model, quiet)[0] for band in bands]


def order_alike(
    bands: Sequence[BandParameters], theta_a_deg: float, model: Model, quiet: float
) -> list[BandParameters]:
    """The same by the bands' summed counts, so that what they share stays shared."""
    ranked = []
    for pair in zip(*(band.pairs for band in bands), strict=True):
        curves = _beam_curves(pair, theta_a_deg, model, 8).sum(axis=0) + 1e-100
        first, second = curves @ ((_CENTRES - quiet) % 1) / curves.sum(axis=1)
        named = [own if first <= second else exchange_beams(own, theta_a_deg) for own in pair]
        ranked.append((curves.sum(), named))
    ranked.sort(key=lambda each: -each[0])
    return list(map(BandParameters.of_pairs, zip(*(pair for _, pair in ranked), strict=True)))
