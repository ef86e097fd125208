"""Blind fits of Poisson data simulated from the fits of `depth.py`, with the phase zero moved."""

import argparse
from dataclasses import replace
from itertools import product

import numpy as np
from common import OUTPUT, PULSARS, in_parallel, timed_fit
from tabulate import tabulate

from twinbeam.fit.effort import EFFORTS, EffortName
from twinbeam.fit.fit_file import read_fit
from twinbeam.fit.statistic import deviance
from twinbeam.inference.simulate import simulate
from twinbeam.model.equations import expected_counts
from twinbeam.model.parameters import MODELS, Model


def run(pulsar: str, model: Model, effort: EffortName, seed: int) -> dict[str, object]:
    truth = read_fit(OUTPUT / f"{pulsar}_{model}_standard_0.json").best
    rng = np.random.default_rng([seed, list(PULSARS).index(pulsar), MODELS.index(model)])
    shift, bands, true_deviance = rng.random(), [], 0.0
    for band in truth.bands:
        moved = replace(band.parameters, t0=band.parameters.t0 + shift)
        source = (np.linspace(0, 1, band.bins + 1), moved, truth.theta_a_deg, model)
        bands.append(simulate(band.name, *source, rng))
        true_deviance += deviance(bands[-1], expected_counts(*source))
    best = timed_fit(bands, model, effort, seed).fit.best
    return {
        "simulated from": f"{pulsar} {model}",
        "truth's deviance": true_deviance,
        "fit less truth": best.deviance - true_deviance,
        "true ΘA": truth.theta_a_deg,
        "fitted ΘA": best.theta_a_deg,
    }


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--effort", choices=EFFORTS, default="standard")
    parser.add_argument("--seed", type=int, default=7)
    parser.add_argument("--workers", type=int, default=2)
    options = parser.parse_args()
    jobs = product(PULSARS, MODELS, [options.effort], [options.seed])
    print(tabulate(in_parallel(run, jobs, options.workers), "keys", "github", floatfmt=".1f"))


if __name__ == "__main__":
    main()
