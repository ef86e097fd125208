"""The time of `Likelihood` for the Crab's three bands of 400 bins, beside the NumPy equations.

Then, for three pulsars, how far the physical likelihood lies from the values that the sampler
itself had at its draws.
"""

import timeit
from collections.abc import Callable

import numpy as np
from common import lightcurve_bands

from twinbeam import Likelihood, Profile, equations, fit_beams
from twinbeam.fit.statistic import deviance
from twinbeam.inference.posterior.marginal import Points, likelihood_and_sketch
from twinbeam.inference.posterior.sampler import sample
from twinbeam.inference.posterior.space import Space
from twinbeam.model.priors import Priors


def milliseconds(function: Callable[[], object], calls: int) -> float:
    return 1e3 * min(timeit.repeat(function, number=calls, repeat=9)) / calls


def free() -> None:
    bands = lightcurve_bands("crab")
    profile = Profile("Crab", bands)
    fit, like = fit_beams(profile, complexity="paper", effort="quick"), Likelihood(profile)
    x, pairs = like.vector(fit), [band.parameters for band in fit._fit.best.bands]
    own = milliseconds(lambda: like.log_likelihood(x), 100)
    print(f"log_likelihood: {own:.2f} ms, D = {-2 * like.log_likelihood(x):.2f}")
    slope = milliseconds(lambda: like.gradient(x), 30)
    print(f"gradient: {slope:.2f} ms, {slope / own:.1f} times that")
    for samples in (200, 20, 8):

        def in_numpy(samples: int = samples) -> float:
            view = fit.theta_a_deg
            return sum(
                deviance(data, equations.expected_counts(data.edges, pair, view, "plsec", samples))
                for data, pair in zip(bands, pairs, strict=True)
            )

        theirs = milliseconds(in_numpy, 1)
        print(f"NumPy, {samples} points a bin: {theirs:.1f} ms,", end=" ")
        print(f"{theirs / own:.0f} times as long, D = {in_numpy():.2f}")


def physical(name: str) -> None:
    bands, space = lightcurve_bands(name), Space(Priors(), 1)
    found = sample(*likelihood_and_sketch(bands, "plsec", space), "quick", seed=1)
    every = Points.joined([sweep.points for chain in found.chains for sweep in chain])
    points = every[np.random.default_rng(0).choice(len(every), 150)]
    like = Likelihood(Profile(name, bands), prior="physical")
    xs = like._function._from_natural(space.natural(points.y))
    gains = np.array(list(map(like.log_likelihood, xs))) + points.values / 2
    print(
        f"{name}, physical: {milliseconds(lambda: like.log_likelihood(xs[0]), 3):.0f} ms;"
        f" ln L within 0.5 at {np.mean(np.abs(gains) < 0.5):.0%} of draws,"
        f" higher at {np.mean(gains > 0.5):.0%}, lower at {np.mean(gains < -0.5):.0%}"
    )


if __name__ == "__main__":
    free()
    for pulsar in ("crab", "geminga", "dragonfly"):
        physical(pulsar)
