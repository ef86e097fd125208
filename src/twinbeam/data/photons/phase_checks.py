"""Phases that are each valid, but that together would make a false profile."""

from collections.abc import Iterator, Sequence
from pathlib import Path

import numpy as np

from twinbeam.data.binned.phaseogram import Array
from twinbeam.data.binned.pulsation import histogram

_BESIDE, _MISSING, _NARROWEST_CUT = 40, 30, 0.005
"""A cut is a gap that would hold so many photons, at the density of so many on either side."""
_HARMONICS, _SHIFTS = 20, np.arange(-500, 500) / 1000
_SIGMAS, _LEAST_GAIN = 4, 0.05


def phase_cuts(phases: Array) -> list[str]:
    """A warning if the photons were selected by phase. A pulse fades, where a cut has edges."""
    seen = np.unique(phases)
    if seen.size < 5 * _BESIDE:
        return []
    wide = np.flatnonzero(np.diff(seen, append=seen[0] + 1) > _NARROWEST_CUT)

    def span(first: int, last: int) -> Array:
        """Between the photons that lie so many places on from the start of each gap."""
        return (seen.take(wide + last, mode="wrap") - seen.take(wide + first, mode="wrap")) % 1

    near = span(-_BESIDE, 0), span(1, 1 + _BESIDE)
    further = span(-2 * _BESIDE, -_BESIDE) + span(1 + _BESIDE, 1 + 2 * _BESIDE)
    cuts = (span(0, 1) * _BESIDE > _MISSING * np.maximum(*near)) & (sum(near) < 1.8 * further)
    ends = seen.take(wide + 1, mode="wrap")
    if not cuts.any():
        return []
    kept = sorted(zip(ends[cuts], np.roll(seen[wide][cuts], -1), strict=True))
    ranges = " and ".join(f"{round(low, 2):g} to {round(high, 2):g}" for low, high in kept)
    return [f"only the phases {ranges} were kept, and a fit needs the whole turn"]


def amplitudes(phases: Array, weights: Array | None) -> np.ndarray:
    """Of the harmonics. Noise alone gives each a mean square of 1."""
    data = histogram(phases, weights, 512)
    variance = (data.counts if data.variance is None else data.variance).sum() or 1.0
    return np.fft.rfft(data.counts)[1 : _HARMONICS + 1] / np.sqrt(variance)


def other_zeros(
    paths: Sequence[Path], harmonics: Sequence[np.ndarray]
) -> Iterator[tuple[Path, str]]:
    """The files whose pulse matches that of the strongest far better when it is shifted."""
    strongest = int(np.argmax([np.linalg.norm(own) for own in harmonics]))
    count = int(np.argmax(np.cumsum(np.abs(harmonics[strongest]) ** 2 - 2))) + 1
    reference = harmonics[strongest][:count]
    # The change that each shift makes to each harmonic of the cross-correlation.
    changes = np.exp(2j * np.pi * np.outer(_SHIFTS, np.arange(1, count + 1))) - 1
    for path, own in zip(paths, harmonics, strict=True):
        products = own[:count] * reference.conj()
        best = changes[at := np.argmax((changes @ products).real)]
        gain = (best @ products).real
        noise = np.sqrt(np.abs(best) ** 2 @ (np.abs(own[:count]) ** 2 + np.abs(reference) ** 2) / 2)
        if gain > max(_SIGMAS * noise, _LEAST_GAIN * (gain + products.sum().real)):
            words = f"its phase zero differs by {abs(_SHIFTS[at]):.2f} from that of"
            yield path, f"{words} {paths[strongest].name}. Fold them all with one ephemeris"
