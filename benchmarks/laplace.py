"""Laplace's method for the beam shape, against sampling it: laplace.py J1640+2224 [...].

This is importance sampling, which is exact whatever it draws from. The shapes come from their
prior, so it suits faint pulsars only. The geometries come from a wide fit to our posterior and from
the prior. Both sides integrate over N0, the background and the model's error alike.
"""

import math
import sys
from dataclasses import replace

import numpy as np
from pulsars import bands_of
from scipy.special import logsumexp, softmax

from twinbeam.fit.kernel.bands import MEAN, SPREAD
from twinbeam.inference.posterior.anchored import AnchoredLikelihood, anchored_likelihood
from twinbeam.inference.posterior.marginal import MarginalLikelihood
from twinbeam.inference.posterior.mixture import Mixture
from twinbeam.inference.posterior.plans import PLANS
from twinbeam.inference.posterior.sampler import sample
from twinbeam.inference.posterior.space import ERROR, Space
from twinbeam.model.kernel.pivoted import BACKGROUND, NORM
from twinbeam.model.priors import Priors

SPACE = Space(Priors(), 1)
BATCHES, SIZE, PRIOR_SHARE = 60, 10_000, 0.15


def with_drawn_shapes(own: AnchoredLikelihood, y: np.ndarray, rng: np.random.Generator) -> list:
    """ln L of each geometry, with a shape from the prior."""
    frozen = MarginalLikelihood(own.bands, own.model, Space(Priors(falling=False), 1), 1.0)
    held = np.setdiff1d(np.flatnonzero(frozen.bands.vectors[SPREAD, 0]), [NORM, BACKGROUND])
    frozen.bands.vectors[SPREAD][:, held] = 0
    shapes = own.folded.actual(y, own.folded.random_shapes(len(y), rng))[..., held]
    geometries, errors, found = own.space.working(y[:, None]), np.exp(y[:, ERROR]), []
    starts = frozen.plain_shapes(len(y))
    for k, frozen.bands.vectors[MEAN][:, held] in enumerate(shapes):
        one = slice(k, k + 1)
        found.append(-frozen.marginalise(geometries[one], errors[one], starts[one], 30)[0][0] / 2)
    return found


def check(name: str) -> None:
    plan, rng = PLANS["standard"], np.random.default_rng(0)
    own = anchored_likelihood(bands_of(name), "plsec", SPACE, plan, 0)
    ours, space, ys, ln_weights = sample(own, plan, 0), own.space, [], []
    mixture = Mixture.around_points(space, ours.points, rng).refined(ours.points.y)
    mixture, plain = replace(mixture, roots=1.1 * mixture.roots), round(PRIOR_SHARE * SIZE)
    for _ in range(BATCHES):
        y = np.vstack([space.draw(plain, rng), mixture.draw_points(SIZE - plain, rng)])
        ys.append(y := y[np.isfinite(space.ln_prior(y))])
        odds = (1 - PRIOR_SHARE) * np.exp(mixture.ln_density(y) - space.ln_prior(y))
        ln_weights.extend(with_drawn_shapes(own, y, rng) - np.log(PRIOR_SHARE + odds))
    weights = softmax(ln_weights := np.nan_to_num(ln_weights, nan=-np.inf))
    print(
        f"{name}: ln Z {ours.diagnosis.ln_evidence:.1f}; in full"
        f" {logsumexp(ln_weights) - math.log(BATCHES * SIZE):.1f},"
        f" with an effective size of {1 / (weights @ weights):.0f}"
    )
    both = ours.points.y, rng.choice(np.vstack(ys), 5000, p=weights)
    ends = [np.quantile(SPACE.natural(space.unfolded(y, rng)), [0.05, 0.5, 0.95], 0) for y in both]
    for place, key in enumerate(SPACE.keys):
        print(" ", key, *(each[:, place].round(2) for each in ends), flush=True)


if __name__ == "__main__":
    for pulsar in sys.argv[1:]:
        check(pulsar)
