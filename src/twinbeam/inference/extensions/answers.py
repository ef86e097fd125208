"""What the paper's section 5 asks of a fit, as numbers for one band."""

from typing import NamedTuple

import numpy as np
from numpy.polynomial.polynomial import polyval

from twinbeam.fit.result import FitResult
from twinbeam.inference.intervals.record import Intervals
from twinbeam.inference.paper.features import EDGES, PHASES
from twinbeam.model.equations import BEAMS, Array, beam_counts, beams_of, inverse_doppler
from twinbeam.model.parameters import BandParameters, Model, derive

_PEAKS_APART = 0.2


class Answers(NamedTuple):
    near_share: float
    """Of the pulsed counts, from sites in the hemisphere that faces us."""
    bridge_share: float
    """From the beam that is brightest in the middle half of the way between the two peaks."""
    bridge2_share: float
    """From that beam's twin in the other hemisphere, over the same part of its own turn."""
    largest_index: float
    """|Γ| or |λ|, over the ε that the brighter pair passes through."""
    largest_ln_norm: float
    """The same for |ln N|, which η makes."""


def main_peaks(pulsed: Array) -> tuple[int, int]:
    """The highest of the bins between EDGES, and the highest that lies well apart from it."""
    highest = int(np.argmax(pulsed))
    apart = np.abs((PHASES - PHASES[highest] + 0.5) % 1 - 0.5) > _PEAKS_APART
    return highest, int(np.argmax(pulsed * apart))


def bridge(pulsed: Array, shift: float = 0.0) -> np.ndarray:
    """The middle half of the way between the main peaks, on their brighter side."""
    highest, other = PHASES[list(main_peaks(pulsed))]

    def middle(start: float, end: float, moved: float = 0.0) -> np.ndarray:
        return np.abs((PHASES - start - moved) % 1 / ((end - start) % 1) - 0.5) < 0.25

    sides = (highest, other), (other, highest)
    return middle(*max(sides, key=lambda side: pulsed[middle(*side)].mean()), shift)


def answers(band: BandParameters, theta_a_deg: float, model: Model) -> Answers:
    curves = np.minimum(beam_counts(EDGES, band, theta_a_deg, model, 6), 1e100)
    beams = beams_of(band)
    pulsed = curves.sum(axis=0) + 1e-100
    near = [(pair.z < 0) == (beam == 1) for _, pair, beam in beams]
    # A steady floor is no feature.
    features = curves - curves.min(axis=1, keepdims=True)
    maker = int(np.argmax(features[:, bridge(pulsed)].sum(axis=1)))
    _, pair, beam = beams[maker]
    derived = derive(pair, theta_a_deg)
    lag = (derived.t2 - derived.t1) * (1 if beam == 1 else -1)
    x = np.log([inverse_doppler(PHASES, band, theta_a_deg, each) for each in BEAMS])
    return Answers(
        near_share=float(curves[near].sum() / pulsed.sum()),
        bridge_share=float(features[maker, bridge(pulsed)].sum() / pulsed.sum()),
        bridge2_share=float(features[maker ^ 1, bridge(pulsed, lag)].sum() / pulsed.sum()),
        largest_index=float(np.abs(polyval(x, band.index)).max()),
        largest_ln_norm=float(np.abs(polyval(x, (band.ln_n0, *band.eta))).max()),
    )


def answer_ranges(fit: FitResult, intervals: Intervals, band: int) -> dict[str, Array]:
    """Each answer at the best fit, and its least and most over the band's families."""
    families = intervals.bands[band].families
    found = np.array([answers(f.parameters, f.theta_a_deg, fit.model) for f in families])
    ends = np.array([found[0], found.min(axis=0), found.max(axis=0)])
    return dict(zip(Answers._fields, ends.T, strict=True))
