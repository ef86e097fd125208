"""Measures the systematic error of the physical solution's ΘA, on pulsars with an outside angle.

The offset and the scatter are posterior means, under flat priors.
To test them, each pulsar is left out in turn.
"""

import argparse
import time
from functools import partial
from itertools import product
from typing import Any

import numpy as np
from common import stored_rows
from pulsars import bands_of
from scipy.special import ive, softmax
from scipy.stats import norm, spearmanr

from twinbeam.data.catalogue.viewing_angles import OutsideAngle, outside_angles
from twinbeam.inference.posterior.physical import fit_physical
from twinbeam.inference.posterior.systematic import SystematicError, total_intervals
from twinbeam.model.priors import Priors

GRID = [SystematicError(*pair) for pair in product(range(-10, 41, 2), range(2, 31, 2))]
EDGES_DEG = np.linspace(0, 90, 181)
TRUE = np.radians(EDGES_DEG[1:] + EDGES_DEG[:-1])[:, None] / 2


def fitted(effort: Any, name: str) -> dict[str, Any]:
    start = time.process_time()
    found = fit_physical(bands := bands_of(name), "plsec", Priors(), effort=effort)
    row = {"fault": found.fault, "bands": len(bands), "seconds": time.process_time() - start}
    return row | {"draws": found.draws.columns["theta_a_deg"].round(2).tolist()}


def bits(draws: np.ndarray, known: OutsideAngle, error: SystematicError) -> float:
    """log2 of the outside angle's probability, over that for an isotropic line of sight."""
    found, concentration = error.centres(draws), error.concentration
    near, far = (np.exp(concentration * (np.cos(TRUE - a) - 1)) for a in (found, np.pi - found))
    density = np.sin(TRUE) * ive(0, concentration * np.sin(TRUE) * np.sin(found)) * (near + far)
    measured = np.diff(norm.cdf(EDGES_DEG, known.angle, (known.minus + known.plus) / 2))
    ours, isotropic = (density / density.sum(axis=0)).mean(axis=1), np.sin(TRUE[:, 0])
    return np.log2(measured @ ours / (measured @ isotropic / isotropic.sum()))


def tally(words: str, truth: np.ndarray, low: np.ndarray, high: np.ndarray) -> None:
    inside = (low <= truth) & (truth <= high)
    print(f"{words}: {inside.sum()} of {truth.size} inside, width {np.median(high - low):.0f}")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--effort", default="standard")
    parser.add_argument("--workers", type=int, default=2)
    given, known, rng = parser.parse_args(), outside_angles(), np.random.default_rng(0)
    fit = partial(fitted, given.effort)
    rows = stored_rows(f"angles_{given.effort}", fit, list(known), given.workers)
    draws, truth = np.array([row["draws"] for row in rows]), np.array([*known.values()])[:, 0]
    truth = truth.astype(float)
    pairs = zip(
        np.quantile(draws, np.arange(0.5, 100) / 100, axis=1).T, known.values(), strict=True
    )
    scores = np.array([[bits(*pair, error) for error in GRID] for pair in pairs])
    chances = softmax(np.log(2) * scores.sum(axis=0))
    left_out = softmax(np.log(2) * (scores.sum(axis=0) - scores), axis=1)
    totals = [
        total_intervals({"theta_a_deg": own}, rng, SystematicError(*mean))["theta_a_deg"]
        for own, mean in zip(draws, left_out @ GRID, strict=True)
    ]
    low, median, high = ends = np.quantile(draws, [0.05, 0.5, 0.95], axis=1)
    for name, row, *values in zip(known, rows, truth, ends.T, totals, strict=True):
        print(name, *(np.round(v) for v in values), f"{row['seconds']:.0f} s", row["fault"] or "")
    deviations = np.sqrt(np.cov(np.transpose(GRID), aweights=chances, ddof=0).diagonal())
    print(f"offset and scatter {(chances @ GRID).round(1)} +- {deviations.round(1)} deg")
    tally("statistical", truth, low, high)
    tally("total, each left out", truth, *np.transpose(totals))
    held_out = np.log2((left_out * 2**scores).sum(axis=1))
    print(f"bits {held_out.mean():.2f} +- {held_out.std(ddof=1) / np.sqrt(truth.size):.2f}")
    blind = np.degrees(np.arccos(np.arange(0.5, 100) / 100))
    guesses = [[bits(blind, own, error) for error in GRID] for own in known.values()]
    print(f"bits with no data, at the best error: {np.mean(guesses, axis=0).max():.2f}")
    print(f"rank correlation {spearmanr(median, truth).statistic:.2f}")
    print(f"mean error {np.abs(median - truth).mean():.1f}, bias {(median - truth).mean():.1f}")


if __name__ == "__main__":
    main()
