"""The physical solution of one-band pulsars against dynesty.

dynesty samples the beam's shape too, on the same bins and likelihood. So this tests Laplace's
method for the shape, the search for modes and the sampler together. Both integrate over N0, the
background and the model's error alike. The sampler is also held against plain importance sampling
from the prior, which is exact but for Laplace's method. Run it as: nested_sampling.py J1640+2224
"""

import sys

import dynesty
import numpy as np
from physical import bands_of
from scipy.special import logsumexp, ndtri, softmax

from twinbeam.fit.kernel.bands import MEAN, SPREAD
from twinbeam.inference.posterior.marginal import MarginalLikelihood
from twinbeam.inference.posterior.physical import fit_physical
from twinbeam.inference.posterior.space import Space
from twinbeam.model.kernel.pivoted import BACKGROUND, NORM
from twinbeam.model.priors import Priors

SPACE = Space(Priors(), 1)
NAMES = SPACE.keys
LEVELS = [0.05, 0.5, 0.95]


def from_the_prior(own: MarginalLikelihood, rng: np.random.Generator) -> tuple[float, np.ndarray]:
    """ln of the evidence, and draws."""
    ys = [SPACE.draw(5000, rng) for _ in range(30)]
    ln_weights = -np.concatenate([own.at(y, own.plain_shapes(len(y))).values for y in ys]) / 2
    draws = rng.choice(np.vstack(ys), 5000, p=softmax(ln_weights))
    return logsumexp(ln_weights) - np.log(ln_weights.size), draws


def check(name: str) -> None:
    bands = bands_of(name)
    own = MarginalLikelihood(bands, "plsec", SPACE, 1.0)
    ln_evidence, exact = from_the_prior(own, np.random.default_rng(0))
    [mean], [spread] = own.bands.vectors[[MEAN, SPREAD]].copy()
    free = np.setdiff1d(np.flatnonzero(spread), [NORM, BACKGROUND])
    own.bands.vectors[SPREAD, 0, free] = 0
    plain = own.plain_shapes(1)

    def from_cube(cube: np.ndarray) -> np.ndarray:
        return np.append(SPACE.marginals.quantiles(cube[: SPACE.size]), ndtri(cube[SPACE.size :]))

    def ln_likelihood(values: np.ndarray) -> float:
        y = SPACE.point(values[None, : SPACE.size])
        own.bands.vectors[MEAN, 0, free] = mean[free] + spread[free] * values[SPACE.size :]
        value = own.marginalise(SPACE.working(y[None]), np.exp(y[:, 1]), plain.copy(), 30)[0][0]
        return float(-value / 2 if value < 1e30 else -1e30)

    size, rng = SPACE.size + free.size, np.random.default_rng(0)
    options = {"nlive": 300, "sample": "rwalk", "walks": 50, "bound": "single", "rstate": rng}
    sampler = dynesty.NestedSampler(
        ln_likelihood, from_cube, size, periodic=[NAMES.index("t0")], **options
    )
    sampler.run_nested(dlogz=0.3, print_progress=False)
    theirs, ours = sampler.results, fit_physical(bands, "plsec", Priors())
    print(
        name,
        f"ln Z: {ours.sampling.ln_evidence:.1f} +- {ours.sampling.ln_evidence_error:.1f}",
        end="",
    )
    print(f", dynesty {theirs.logz[-1]:.1f} +- {theirs.logzerr[-1]:.1f}, prior {ln_evidence:.1f}")
    for key in ("theta_a_deg", "theta_c_deg", "theta_q_deg", "z", "speed"):
        nested = theirs.samples_equal(rng)[:, NAMES.index(key)]
        every = ours.draws.columns[key], nested, SPACE.natural(exact)[:, NAMES.index(key)]
        print(" ", key, *(np.quantile(each, LEVELS).round(2) for each in every), flush=True)


if __name__ == "__main__":
    for pulsar in sys.argv[1:]:
        check(pulsar)
