"""The expected counts of a posterior's draws, with the model's error h(φ) (see docs/physical.md).

The sampler integrates h out. Here it is drawn again, in the data's own bins, from its distribution
given one draw's beams and the counts. That is nearly normal, and Laplace's method gives it.
"""

from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

import numpy as np
from numpy.random import Generator
from scipy.linalg import cho_solve_banded, cholesky_banded, solve_banded

from twinbeam.data.binned.phaseogram import Array, Phaseogram
from twinbeam.fit.result import FitResult, most_overlapping
from twinbeam.fit.statistic import variance_scale
from twinbeam.inference.posterior.bins import levels, own_scale
from twinbeam.inference.posterior.draws import Draws
from twinbeam.model.equations import beam_counts, relative_widths
from twinbeam.model.priors import Priors

_MOST_STEPS, _SETTLED = 40, 1e-3
_MOST_COUNTS = 1e100


class Curve(NamedTuple):
    """One draw's counts in the bins of one band."""

    beams: Array
    """With a row for each beam."""
    background: Array
    factor: Array
    """e^h."""

    @property
    def expected(self) -> Array:
        return self.background + self.factor * self.beams.sum(axis=0)


def beams_of_draw(data: Phaseogram, fit: FitResult, draws: Draws, row: int) -> Curve:
    """Without the model's error."""
    band = draws.band(row, data.name, fit.best.bands[0].parameters)
    view, samples = draws.columns["theta_a_deg"][row], int(np.clip(2000 // data.counts.size, 2, 16))
    beams = np.minimum(beam_counts(data.edges, band, view, fit.model, samples), _MOST_COUNTS)
    return Curve(beams, band.background * relative_widths(data.edges), np.ones(data.counts.size))


def curves(
    bands: Sequence[Phaseogram],
    fit: FitResult,
    draws: Draws,
    rows: Iterable[int],
    priors: Priors,
    rng: Generator,
) -> Iterator[list[Curve]]:
    """For each of these rows, a curve for each band. Bands with the same bins share one h."""
    groups: dict[bytes, list[int]] = {}
    for k, data in enumerate(bands):
        groups.setdefault(data.edges.tobytes(), []).append(k)
    overlap = most_overlapping([data.energies for data in bands])
    errors = [(own, _Error([bands[k] for k in own], priors, overlap)) for own in groups.values()]
    for row in rows:
        found = [beams_of_draw(data, fit, draws, row) for data in bands]
        for own, error in errors:
            h = error.draw([found[k] for k in own], draws.columns["model_error"][row], rng)
            for k in own:
                found[k] = found[k]._replace(factor=np.exp(h))
        yield found


class _Error:
    """h for bands with the same bins. As in the likelihood, it starts at the quietest phase."""

    def __init__(self, bands: Sequence[Phaseogram], priors: Priors, overlap: int) -> None:
        smooth, floors = zip(*map(levels, bands), strict=True)
        quietest, size = np.argmin(sum(own / own.mean() for own in smooth)), smooth[0].size
        self._order, self._overlap = np.roll(np.arange(size), -quietest), overlap
        self._counts = np.array([data.counts for data in bands])
        self._scale = np.array([variance_scale(data) for data in bands])
        self._gaussian = np.array([[data.gaussian] for data in bands])
        each = zip(bands, smooth, floors, strict=True)
        self._own_scale = size * np.array([own_scale(*band, priors) for band in each])

        # The inverse of an Ornstein-Uhlenbeck covariance is tridiagonal. These are its upper bands.
        memory = np.exp(-(np.diff(bands[0].centres[self._order]) % 1) / priors.error_length)
        stiffness = 1 / (1 - memory**2)
        diagonal = np.append(1, stiffness) + np.append(stiffness * memory**2, 0)
        self._precision = np.array([np.append(0, -stiffness * memory), diagonal])

    def draw(self, given: Sequence[Curve], size: float, rng: Generator) -> Array:
        """`size` is f. Fisher scoring finds the most probable h."""
        pulsed = np.array([curve.beams.sum(axis=0) for curve in given])
        background = np.array([curve.background for curve in given]) + 1e-30
        scale, order = self._scale + size**2 * self._own_scale, self._order
        h = np.zeros(order.size)
        for _ in range(_MOST_STEPS):
            beams = pulsed * np.exp(h)
            weights = beams / (scale * np.where(self._gaussian, 1, beams + background))
            information = (weights * beams).sum(axis=0)
            score = (weights * (self._counts - beams - background)).sum(axis=0)
            curvature = self._precision / size**2
            curvature[1] += information[order]
            root = cholesky_banded(curvature)
            step = cho_solve_banded((root, False), (score + information * h)[order]) - h[order]
            h[order] += np.clip(step, -1, 1)
            if np.abs(step).max() < _SETTLED:
                break
        h[order] += solve_banded((0, 1), root, rng.normal(size=h.size)) * np.sqrt(self._overlap)
        return h
