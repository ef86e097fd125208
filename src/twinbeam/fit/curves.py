"""A pair of beams along the kernel's grid: their fluxes, their order, and any spikes."""

import math
from typing import NamedTuple

import numpy as np

from twinbeam.model.equations import Array
from twinbeam.model.working import Working


class Curves(NamedTuple):
    """Its arrays are those of a workspace, and hold until the next evaluation."""

    pair: Working
    mean_anomaly: Array
    rates: Array
    ln_rates: Array
    """These two have a row for each beam."""
    heights: Array
    """Of the sub-beams, from -1 to 1."""

    @property
    def _origins(self) -> tuple[float, float]:
        return self.pair.origin, self.pair.origin + math.pi + self.pair.lag

    def seen(self) -> tuple[Array, Array]:
        """M and ln C over the cells that are seen."""
        first = int(np.argmax(self.mean_anomaly[1:] > 0))
        kept = slice(first, self.mean_anomaly.size - first)
        return self.mean_anomaly[kept].copy(), self.ln_rates[:, kept].copy()

    def exceed(self, allowed: Array, edges: Array) -> bool:
        """Whether a beam's rate is anywhere above that `allowed` in its bin. Edges are in turns."""
        mean, edges = self.mean_anomaly, math.tau * edges
        seen = (mean >= 0) & (mean <= math.tau)
        for origin, rate in zip(self._origins, self.rates, strict=True):
            phases = mean[seen] + (edges[0] + (origin - edges[0]) % math.tau)
            phases[phases.searchsorted(edges[-1]) :] -= math.tau
            if (rate[seen] > allowed[edges[1:-1].searchsorted(phases)]).any():
                return True
        return False

    def fluxes(self, quiet: float) -> tuple[Array, bool]:
        """Each beam's, and whether the first's photons come first after the `quiet` phase."""
        mean = np.clip(self.mean_anomaly, 0, math.tau)
        middles, times = (mean[1:] + mean[:-1]) / 2, []
        counts = (self.rates[:, 1:] + self.rates[:, :-1]) * (mean[1:] - mean[:-1]) + 1e-100
        shifts = math.sqrt(self.pair.spread) * self.heights - math.tau * quiet
        for origin, own in zip(self._origins, counts, strict=True):
            offsets = (origin + shifts) % math.tau
            wrapped = sum(own[k:].sum() for k in middles.searchsorted(math.tau - offsets))
            within = (own * middles).sum() - math.tau * wrapped / offsets.size
            times.append(offsets.mean() + within / own.sum())
        return counts.sum(axis=1), bool(times[0] <= times[1])
