"""Template matching: a phase shift, and for each band a scale and a constant.

The template is a measured light curve, and may be as noisy as the photons. The two are taken as
independent. Photons that they share only make them more alike, and so every test cautious.

The shift is common to all bands, and comes from cross-correlation in the Fourier domain. Scale and
constant are fitted by total least squares. The mix of energies in a band depends on the weights and
the aperture, so each template may move towards its neighbours', by a fraction of 0 ± 0.5.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np
from scipy.special import chdtrc

from twinbeam.data.binned.phaseogram import Array, Phaseogram
from twinbeam.fit.statistic import variance_scale

_NEIGHBOUR_SHARE = 0.5
"""Weights and apertures change which energies dominate a band. That moves its profile towards a
neighbouring band's, by half the way at the most, and the fit allows it with this deviation."""
_FAINTEST = 0.1
"""Of the mean. A smoothed profile may ring below zero, where no variance could follow it."""
_ALTERNATIVE_DISTANCE, _ALTERNATIVE_MARGIN = 0.05, 16.0
"""A shift is in doubt if another, so many turns away, comes within this χ² of it."""


@dataclass(frozen=True, eq=False)
class Template:
    data: Phaseogram
    """In even bins from phase 0."""
    neighbours: Sequence[Array] = ()
    """The counts of the bands below and above."""

    @cached_property
    def orders(self) -> np.ndarray:
        """The harmonics that carry its pulse, by the H-test's rule without its limit of 20."""
        every = np.arange(1, (self.data.counts.size + 1) // 2)
        powers = 2 * np.abs(harmonics(self.data, every)) ** 2 / total_variance(self.data)
        return every[: np.argmax(np.cumsum(powers - 4)) + 1]

    def pulse(self, counts: Array, response: Array | np.ndarray | float = 1.0) -> Array:
        """Only those harmonics of a profile, each times its `response`."""
        kept = np.fft.rfft(counts)[self.orders] * response
        return np.fft.irfft(np.append(0, kept), counts.size)


def harmonics(data: Phaseogram, orders: np.ndarray) -> np.ndarray:
    return np.fft.rfft(data.counts)[orders] * np.exp(-1j * np.pi * orders / data.counts.size)


def total_variance(data: Phaseogram) -> float:
    return float((data.counts if data.variance is None else data.variance).sum())


def gaussian(orders: np.ndarray, width: Array | float) -> Array:
    """What smearing by this standard deviation, in turns, leaves of each harmonic."""
    return np.exp(-2 * (np.pi * orders * width) ** 2)


class Alignment(NamedTuple):
    shift: float
    p_value: float
    """The chance that photons without a pulse match as well at some shift."""
    alternative: float | None
    """Another shift that matches about as well."""


def align(photons: Sequence[Phaseogram], templates: Sequence[Template]) -> Alignment:
    """By cross-correlation in the Fourier domain (Taylor 1992), to one of the photons' bins."""
    cells = photons[0].counts.size
    gain, margin = np.zeros(cells), 0.0
    for data, template in zip(photons, templates, strict=True):
        ours, theirs = (harmonics(each, template.orders) for each in (data, template.data))
        power, noise = float(np.sum(np.abs(theirs) ** 2)), total_variance(data)
        overlap = np.fft.fft(np.append(0, ours * theirs.conj()), cells).real.clip(0)
        gain += 2 * overlap**2 / (power * noise)
        margin = max(margin, (overlap.max() / power) ** 2 * total_variance(template.data) / noise)
    best, shifts = int(np.argmax(gain)), wrapped(np.arange(cells) / cells)
    peaks = (gain >= np.roll(gain, 1)) & (gain >= np.roll(gain, -1))
    others = gain * (peaks & (np.abs(wrapped(shifts - shifts[best])) > _ALTERNATIVE_DISTANCE))
    close = others.max() > max(gain[best] - _ALTERNATIVE_MARGIN * (1 + margin), 0)
    trials = 2 * max(template.orders.size for template in templates)
    p_value = min(trials * float(chdtrc(len(templates), gain[best])), 1.0)
    return Alignment(
        float(shifts[best]), p_value, float(shifts[others.argmax()]) if close else None
    )


def wrapped(turns: Array | float) -> Array:
    return (np.asarray(turns) + 0.5) % 1 - 0.5


class Match:
    """One band's aligned photons against its template, by total least squares."""

    def __init__(self, data: Phaseogram, template: Template) -> None:
        self.data, self.template = data, template
        ours, theirs = data.counts, template.data.counts
        pooled, self.variance = theirs, np.ones(ours.size)
        for _ in range(4):
            shape = template.pulse(pooled) / self.variance
            shape -= shape.sum() / self.variance / np.sum(1 / self.variance)
            self.scale = max(float(shape @ ours / (shape @ theirs)), 0.0)
            self.constant = float(np.average(ours - self.scale * theirs, weights=1 / self.variance))
            self.residuals = ours - self.scale * theirs - self.constant
            # The best estimate of the true profile. Its noise is independent of the residuals',
            # where the template's would pass for a pulse that the photons have smeared.
            pull = total_variance(template.data)
            pull *= self.scale / (total_variance(data) + self.scale**2 * pull)
            pooled = theirs + pull * self.residuals
            own = self._variance(data, self.scale * pooled + self.constant)
            self.variance = own + self.scale**2 * self._variance(template.data, pooled)
        self._pooled, self._template_share = pooled, pull * self.scale

    def _variance(self, data: Phaseogram, profile: Array) -> Array:
        smooth = self.template.pulse(profile) + profile.mean()
        return variance_scale(data) * np.maximum(smooth, _FAINTEST * data.counts.mean())

    def pulse(self, response: Array | np.ndarray | float = 1.0) -> Array:
        """In the photons' counts, about their mean."""
        return self.scale * self.template.pulse(self._pooled, response)

    def slope(self) -> Array:
        return self.pulse(2j * np.pi * self.template.orders)

    @property
    def slope_noise(self) -> float:
        """What noise adds to the sum of the squared slopes, in σ."""
        share = self._template_share
        return 2 * share * (1 - share) * float(np.sum((2 * np.pi * self.template.orders) ** 2))

    def smearing(self, width: float) -> Array:
        return self.pulse(gaussian(self.template.orders, width) - 1)

    def unexplained(self, values: Array, firsts: np.ndarray) -> Array:
        """What the band's own parameters leave of `values`, in σ, in bins joined at `firsts`.

        A row for the prior of each neighbouring band's share follows.
        """
        shape, priors = self.template.pulse(self._pooled), len(self.template.neighbours)
        columns = [values, np.ones(shape.size), shape]
        for other in map(self.template.pulse, self.template.neighbours):
            # A neighbour with no pulse like this one has no say.
            like = other * (shape @ shape) / (other @ shape) if other @ shape > 0 else shape
            columns.append(_NEIGHBOUR_SHARE * self.scale * (like - shape))
        rows = np.add.reduceat(np.transpose(columns), firsts)
        rows /= np.sqrt(np.add.reduceat(self.variance, firsts))[:, None]
        rows = np.vstack([rows, np.eye(priors, len(columns), 3)])
        return without(rows[:, 0], *rows[:, 1:].T)


def shift_error(matches: Sequence[Match]) -> float:
    """In turns. Noise in the template's slope tells nothing of the shift, and so is taken out."""
    power = float(np.sum(stacked(matches, Match.slope) ** 2))
    return power**0.5 / max(power - sum(match.slope_noise for match in matches), power / 4)


def without(vector: Array, *directions: Array) -> Array:
    """Less its least-squares fit by them."""
    basis = np.transpose([each / (np.linalg.norm(each) or 1) for each in directions])
    return vector - basis @ np.linalg.lstsq(basis, vector)[0]


def stacked(
    matches: Sequence[Match],
    values: Callable[[Match], Array],
    firsts: Callable[[Match], np.ndarray] = lambda match: np.arange(match.variance.size),
) -> Array:
    """`unexplained` for all bands in one vector, to fit what they share."""
    return np.concatenate([match.unexplained(values(match), firsts(match)) for match in matches])


def unstacked(matches: Sequence[Match], vector: Array) -> Array:
    """Back in counts, with a row for each band. The bins must not have been joined."""
    ends = np.cumsum([match.variance.size + len(match.template.neighbours) for match in matches])
    parts = zip(matches, np.split(vector, ends[:-1]), strict=True)
    return np.array([part[: m.variance.size] * np.sqrt(m.variance) for m, part in parts])
