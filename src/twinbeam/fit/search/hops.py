"""Hops: ways to make a new start from a known minimum.

Nearly every hop changes some parameters and then refits the linear ones to the parent's beam
curves. A plain random change would move ln C by hundreds, and amount to a blind restart.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Literal

import numpy as np
from numpy.random import Generator
from scipy.ndimage import gaussian_filter1d

from twinbeam.fit.landscape import Landscape
from twinbeam.fit.search.starts import (
    draw_extras,
    draw_shapes,
    mean_anomaly,
    node_phases,
    one_of,
    screen,
    split_profile,
)
from twinbeam.model.equations import Array
from twinbeam.model.working import Working, exchange_angles, place_of


@dataclass(frozen=True)
class Hop:
    """What a hop starts from."""

    land: Landscape
    theta_a: float
    rng: Generator
    parent: Working
    parent_land: Landscape
    """The band that the parent fits. Another thread may be using it: only read its profile."""

    def start(self) -> Working:
        """A copy of the parent at this ΘA, on this band's background."""
        x = self.parent.copy()
        x.pairs.speed *= math.sin(x.theta_a) / math.sin(self.theta_a)
        if self.parent_land is not self.land:
            share = 1.0
            if 0 <= x.background < self.parent_land.floor:
                share = x.background / self.parent_land.floor
            x.background = share * self.land.floor
        return self.land.clip(x, self.theta_a)

    def curves(self, x: Working, shifts: tuple[float, float] = (0, 0)) -> Array:
        """The parent's beams at x's nodes, whose origins have moved by `shifts`."""
        known, ln_rates = self.land.curves("coarse", self.parent)[0].seen()
        mean = mean_anomaly(self.land.clip(x, self.theta_a))
        target = np.array(
            [
                np.interp((mean + shift) % math.tau if shift else mean, known, curve)
                for shift, curve in zip(shifts, ln_rates, strict=True)
            ]
        )
        if self.parent_land is not self.land:
            phases = node_phases(x)
            target += np.log(self.land.excess(phases, x.background))
            target -= np.log(self.parent_land.excess(phases, self.parent.background))
        return target

    def imitate(self, x: Working, shifts: tuple[float, float] = (0, 0)) -> Working:
        return self.land.follow(x, self.theta_a, self.curves(x, shifts))


def keep_geometry(hop: Hop) -> Working:
    return hop.imitate(hop.start())


def keep_curves(hop: Hop) -> Working:
    x = hop.start()
    return screen(hop.land, x, hop.theta_a, hop.curves(x), hop.rng)


def carry_over(hop: Hop, otherwise: Callable[[Hop], Working] = keep_geometry) -> Working:
    carried = hop.land.carry("coarse", hop.parent, hop.theta_a)
    return otherwise(hop) if carried is None else carried


def swap_angles(hop: Hop) -> Working:
    """The parent's θC is near this ΘA, so its exact twin is near too."""
    twin = exchange_angles(hop.parent)
    if twin.speed < 1 and (carried := hop.land.carry("coarse", twin, hop.theta_a)) is not None:
        return hop.land.clip(carried, hop.theta_a)
    return hop.imitate(twin)


def reshape(hop: Hop) -> Working:
    """A new beam shape, half of the time about the other end of the same axis."""
    x = hop.start()
    if hop.rng.random() < 0.5:
        x.theta_q, x.theta_c = x.theta_q + math.pi, math.pi - x.theta_c
    draw_shapes(x[None], hop.land.model, hop.rng)
    return hop.imitate(x)


_NUDGES = {
    "theta_c_deg": 0.3,
    "theta_q_deg": 0.3,
    "gamma": 0.25,
    "psi0_deg": 0.07,
    "sharpness": 0.8,
    "rho": 0.1,
}
"""In the working parameters that stand in for these."""


def nudge(hop: Hop) -> Working:
    """Move a few parameters, or all, at random."""
    x, rng = hop.start(), hop.rng
    chosen = rng.random(8) < one_of(rng, 0.1, 0.3, 1)
    chosen[rng.integers(8)] = True
    steps = rng.normal(size=8) * chosen * one_of(rng, 0.3, 1, 3)
    first, second = 0.1 * steps[6:]
    x[list(map(place_of, _NUDGES))] += steps[:6] * list(_NUDGES.values())
    x.origin += first
    x.lag += second - first
    return hop.imitate(x, (first, second))


def bend(hop: Hop) -> Working:
    """New values for what the extensions add to a pair."""
    x = hop.start()
    draw_extras(x[None], hop.rng)
    return hop.imitate(x)


def respace(hop: Hop) -> Working:
    """Respace the sub-beams, or put a beam's middle one where an outer one was."""
    x, rng = hop.start(), hop.rng
    if rng.random() < 0.4:
        x.spread = (0.4 * rng.random() ** 2) ** 2
    else:
        first, second = rng.integers(-1, 2, 2) * math.sqrt(x.spread)
        x.origin += first
        x.lag += second - first
        x.spread *= one_of(rng, 0.25, 1, 4)
    return hop.land.clip(x, hop.theta_a)


def resplit(hop: Hop) -> Working:
    """Keep the geometry, and share the counts out anew between the beams and the background."""
    x = hop.start()
    x.background = hop.land.floor * hop.rng.uniform(0.3, 1)
    return hop.land.follow(x, hop.theta_a, split_profile(hop.land, x, hop.rng))


def distort_data(hop: Hop) -> Working:
    """Fit for a while with a stretch of phase masked, or with smooth noise added."""
    x, rng = hop.start(), hop.rng
    bins = hop.land.likelihood("coarse").bins
    counts, precision = bins.counts.copy(), 1 / bins.scale
    if rng.random() < 0.5:
        position = (np.arange(counts.size) / counts.size + rng.random()) % 1
        precision[position < rng.uniform(0.1, 0.5)] *= 0.01
    else:
        noise = gaussian_filter1d(rng.normal(size=counts.size), rng.uniform(0.5, 3), mode="wrap")
        size = rng.uniform(1, 4) / noise.std()
        if bins.gaussian:
            counts += noise * size / np.sqrt(precision)
        else:
            counts *= np.exp(np.clip(noise * (size / np.sqrt(counts * precision + 1)), -1, 1))
    hop.land.descend("coarse", x, 12, damping=1.0, instead=(counts, precision))
    return x


def morph(hop: Hop) -> Working:
    """Take another band's solution whole, and turn its profile into this one by stages."""
    x, land, other = hop.start(), hop.land, hop.parent_land
    pulsed = [band.excess(band.phases, band.floor).mean() for band in (land, other)]
    x.pairs.mean_norm += math.log(pulsed[0] / pulsed[1])
    bins, own = land.likelihood("coarse").bins, land.expected("coarse", x)
    for share in (0.15, 0.5):
        land.descend("coarse", x, 6, instead=(own + share * (bins.counts - own), 1 / bins.scale))
    return x


Parentage = Literal["here", "beside", "anywhere", "leading", "twin", "other band"]

Hops = tuple[tuple[Callable[[Hop], Working], Parentage, float], ...]

HOPS: Hops = (
    (keep_curves, "here", 4),
    (keep_curves, "leading", 4),
    (keep_curves, "other band", 2.5),
    (keep_geometry, "anywhere", 1),
    (keep_geometry, "other band", 2),
    (morph, "other band", 2),
    (carry_over, "beside", 0.7),
    (swap_angles, "twin", 1.5),
    (reshape, "here", 1.5),
    (nudge, "here", 4),
    (respace, "here", 1.5),
    (resplit, "here", 1),
    (distort_data, "here", 2),
)
"""Each hop, where its parent comes from, and how often it is tried: about in proportion to the
improvements that it brought on the four `lightcurves` pulsars."""
EXTENDED_HOPS: Hops = (*HOPS, (bend, "here", 5))
