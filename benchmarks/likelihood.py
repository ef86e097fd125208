"""The time of `Likelihood` for the Crab's three bands of 400 bins, beside the NumPy equations.

Then the same for the physical likelihood of three pulsars.
"""

import time
import timeit
from collections.abc import Callable

import numpy as np
from common import lightcurve_bands

from twinbeam import Likelihood, Profile, equations, fit_beams
from twinbeam.fit.statistic import deviance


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
    profile, start = Profile(name, lightcurve_bands(name)), time.process_time()
    like, seconds = Likelihood(profile, prior="physical"), time.process_time() - start
    xs = [like.prior_transform(u) for u in np.random.default_rng(0).random((50, len(like.names)))]
    each = milliseconds(lambda: list(map(like.log_likelihood, xs)), 1) / len(xs)
    print(f"{name}, physical: {seconds:.0f} s to make, and {each:.1f} ms at a draw of the prior")


if __name__ == "__main__":
    free()
    for pulsar in ("crab", "geminga", "dragonfly"):
        physical(pulsar)
