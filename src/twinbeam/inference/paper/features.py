"""The features of a solution about which the paper makes claims, each as one number for a band."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.polynomial.polynomial import polyval

from twinbeam.model import equations
from twinbeam.model.equations import Array
from twinbeam.model.geometry import seen_phases
from twinbeam.model.parameters import BandParameters, Model, derive

EDGES = np.linspace(0, 1, 401)
PHASES = (EDGES[1:] + EDGES[:-1]) / 2
ON_PULSE = 0.02
"""A phase is on-pulse where the beams give more than this share of their peak."""
_NEAR_P1 = (-0.02, 0.2)
"""Turns from P1's peak."""


@dataclass(frozen=True)
class Features:
    band: BandParameters
    theta_a_deg: float
    model: Model
    pulses: tuple[float, float]
    """The phases of P1 and P2 in the data, to within a few hundredths."""

    @cached_property
    def _beams(self) -> Array:
        return equations.beam_counts(EDGES, self.band, self.theta_a_deg, self.model, 3) + 1e-100

    def _bridge(self, shift: float = 0.0) -> np.ndarray:
        """The middle half of the way from P1 to P2."""
        first, second = self.pulses
        along = (PHASES - first - shift) % 1 / (second - first)
        return (along > 0.25) & (along < 0.75)

    def rho(self) -> float:
        return self.band.rho

    def sharpness(self) -> float:
        return self.band.sharpness

    def radius(self) -> float:
        return self.band.psi0_deg

    def site_polar_angle(self) -> float:
        return derive(self.band, self.theta_a_deg).theta_b_deg

    def theta_q_deg(self) -> float:
        """θQ of the axis as a line, which is the same from either end."""
        return self.band.theta_q_deg % 180

    def axis_elevation(self) -> float:
        return abs(self.band.theta_c_deg - 90)

    def bridge_share(self) -> float:
        """Beam2's share of the pulsed counts in the bridge."""
        first, second = self._beams[:, self._bridge()].sum(axis=1)
        return float(second / (first + second))

    def counterpart(self) -> float:
        """Beam1's rate as long before P1 as the bridge is before P2, over the bridge's rate.

        Each is counted from its lowest level, since a steady floor is no feature.
        """
        first, pulsed = self._beams[0], self._beams.sum(axis=0)
        mirrored = first[self._bridge(self.pulses[0] - self.pulses[1])].mean() - first.min()
        return float(mirrored / (pulsed[self._bridge()].mean() - pulsed.min() + 1e-100))

    def share_near_p1(self) -> float:
        """Of the on-pulse phases that Beam1 dominates, the share at P1's peak or soon after."""
        return self._dominant_share(*_NEAR_P1)

    def trailing_share(self) -> float:
        """The same for the trailing wing alone."""
        return self._dominant_share(0, _NEAR_P1[1])

    def _dominant_share(self, start: float, end: float) -> float:
        pulsed = self._beams.sum(axis=0)
        near = np.abs((PHASES - self.pulses[0] + 0.5) % 1 - 0.5) < 0.05
        since_peak = (PHASES - PHASES[np.argmax(pulsed * near)] + 0.5) % 1 - 0.5
        leads = (self._beams[0] > self._beams[1]) & (pulsed > ON_PULSE * pulsed.max())
        wing = (since_peak >= start) & (since_peak < end)
        return float((leads & wing).sum() / max(leads.sum(), 1))

    def background_share(self) -> float:
        """The background over the lowest rate of the whole profile."""
        return self.band.background / (self.band.background + self._beams.sum(axis=0).min())

    @cached_property
    def _tracks(self) -> tuple[Array, Array, Array]:
        """ψ, ε and ln C of both beams, wherever we see them."""
        geometry = self.band, self.theta_a_deg
        seen = [(seen_phases(*geometry, b, PHASES.size), *geometry, b) for b in equations.BEAMS]
        psi = np.concatenate([equations.axis_angle(*own) for own in seen])
        epsilon = np.concatenate([equations.inverse_doppler(*own) for own in seen])
        return psi, epsilon, equations.ln_count_rate(psi, epsilon, self.band, self.model)

    def largest_index(self) -> float:
        """Γ or λ, over the ε at which a beam gives a twentieth of the peak or more."""
        _, epsilon, ln_rate = self._tracks
        bright = epsilon[ln_rate >= ln_rate.max() - np.log(20)]
        return float(polyval(np.log(bright), self.band.index).max())

    def _ridge_within(self, low: float, high: float) -> float:
        """The ψ of the highest rate, at the ε at which the beam is brightest."""
        (_, epsilon, ln_rate), angles = self._tracks, np.linspace(low, high, 400)
        rates = equations.ln_count_rate(angles, epsilon[np.argmax(ln_rate)], self.band, self.model)
        return float(angles[np.argmax(rates)])

    def ridge(self) -> float:
        """Its angle from the axis, seen or not. It is 0 for a beam that is brightest there."""
        return ridge if (ridge := self._ridge_within(1, 180)) > 1 else 0.0

    def hollowness(self) -> float:
        """Degrees from the beam's ridge to the nearer end of the range of ψ that we see.

        If the beam is brightest at an end of the range that is over 5° from the axis, the part in
        question is never seen: that is NaN.
        """
        low, high = max(self._tracks[0].min(), 0.5), self._tracks[0].max()
        ridge = self._ridge_within(low, high)
        depth = float(min(ridge - low, high - ridge))
        return depth if depth > 1 or min(ridge, 180 - ridge) < 5 else np.nan
