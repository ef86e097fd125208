"""The physical solution of one-band pulsars against dynesty, which `pip install dynesty` gets.

dynesty samples the shape too, on the same bins and likelihood. So this tests Laplace's method, the
search for modes and the sampler together. Run it as: nested_sampling.py J1741+1351 ...
"""

import sys

import dynesty
import numpy as np
from physical import bands_of
from scipy.special import ndtri, xlogy

from twinbeam.fit.kernel import marginal as of
from twinbeam.inference.posterior.likelihood import BandLikelihood
from twinbeam.inference.posterior.physical import fit_physical
from twinbeam.inference.posterior.space import Space
from twinbeam.model.kernel.pivoted import BACKGROUND, NORM
from twinbeam.model.priors import Priors

SPACE = Space(Priors(), 1)
NAMES = list(SPACE.priors.shared)
LEVELS = [0.05, 0.5, 0.95]


def check(name: str) -> None:
    [data] = bands = bands_of(name)
    own = BandLikelihood(data, "plsec", SPACE)
    bins, free = own.band.bins, np.flatnonzero(own.spread)
    grid = np.linspace(0, 1, 4001)
    tables = [SPACE.priors.shared[key].quantile(grid) for key in NAMES]
    never, out = np.full(1, np.inf), np.empty(1)

    def from_cube(cube: np.ndarray) -> np.ndarray:
        shared = [np.interp(level, grid, table) for level, table in zip(cube, tables, strict=False)]
        return np.concatenate([shared, [2 * np.pi * cube[len(NAMES)]], ndtri(cube[SPACE.size :])])

    def ln_likelihood(values: np.ndarray) -> float:
        y = SPACE.point(
            {key: values[None, k : k + 1] for k, key in enumerate(NAMES)}, values[len(NAMES)]
        )
        u, error = np.zeros((1, own.spread.size)), np.exp(y[:, 1])
        u[0, free] = values[SPACE.size :]
        norm = u[0, NORM]
        of.marginalise(SPACE.working(y), error, 1.0, u, 0, never, own.works, own.band, out)
        # The kernel has scaled the beams to the counts, which is undone.
        pulsed = own.band.rows[:-1, NORM].clip(0) * np.exp((norm - u[0, NORM]) * own.spread[NORM])
        expected, counts = pulsed + own.band.rows[:-1, BACKGROUND], own.counts
        scale = bins[of.SCALE] + error**2 * bins[of.MISFIT_SCALE]
        excess = expected - counts + xlogy(counts, counts / expected)
        return max(float(-(excess / scale + np.log(scale / bins[of.SCALE]) / 2).sum()), -1e30)

    size, rng = SPACE.size + free.size, np.random.default_rng(0)
    options = {"nlive": 300, "sample": "rwalk", "walks": 70, "bound": "single", "rstate": rng}
    sampler = dynesty.NestedSampler(
        ln_likelihood, from_cube, size, periodic=[len(NAMES)], **options
    )
    sampler.run_nested(dlogz=0.3, print_progress=False)
    theirs, ours = sampler.results, fit_physical(bands, "plsec", Priors())
    print(
        name,
        f"ln Z: {ours.sampling.ln_evidence:.1f} +- {ours.sampling.ln_evidence_error:.1f}",
        end="",
    )
    print(f", dynesty {theirs.logz[-1]:.1f} +- {theirs.logzerr[-1]:.1f}")
    for key in ("theta_a_deg", "theta_c_deg", "z", "speed"):
        nested = theirs.samples_equal(rng)[:, NAMES.index(key)]
        both = (np.quantile(each, LEVELS).round(2) for each in (ours.draws.columns[key], nested))
        print(" ", key, *both, flush=True)


if __name__ == "__main__":
    for pulsar in sys.argv[1:]:
        check(pulsar)
