"""Tests of the measured pulses and of the striped wind: pulses.py TEST. See docs/pulses.md."""

import argparse
import os
import time
from collections import defaultdict
from pathlib import Path

import numpy as np
from astropy.io import fits
from common import lightcurve_path
from pulsars import bands_of
from scipy.stats import norm, spearmanr

from twinbeam.data.binned.lightcurves import read_lightcurve
from twinbeam.data.binned.phaseogram import Phaseogram
from twinbeam.data.binned.pulsation import h_statistic, histogram
from twinbeam.data.binned.radio import radio_of_lightcurve
from twinbeam.data.catalogue.files import TABLE_FILE
from twinbeam.data.catalogue.viewing_angles import outside_angles
from twinbeam.data.remote.fetch import find_in_mirror
from twinbeam.inference.pulses.measures import measure_pulses
from twinbeam.inference.pulses.record import BandPulses
from twinbeam.inference.pulses.wind import ANGLES_DEG, wind_density, wind_draws, wind_intervals

CLOSE, CAP = 0.03, 0.05
PHASE = (np.arange(20_000) + 0.5) / 20_000


def apart(first: float, second: float) -> float:
    return abs((first - second + 0.5) % 1 - 0.5)


def value(band: BandPulses, name: str) -> float:
    return band.values[name].value if name in band.values else np.nan


def catalogue() -> None:
    """Against 3PC's own measures, above 0.1 GeV."""
    table = find_in_mirror(TABLE_FILE, Path(os.environ["TWINBEAM_MIRROR"]))
    tallies = defaultdict(list)
    for row in fits.getdata(table, "PULSARS_BIGFILE"):
        data = read_lightcurve(path := lightcurve_path(row["PSRJ"]), "all", 0.1, None)
        if not row["NPEAK"] > 0 or h_statistic(data) <= 1000:
            continue
        band = measure_pulses([data], radio := radio_of_lightcurve(path)).lead
        agrees = {"NPEAK": band.peaks == row["NPEAK"]}
        if row["NPEAK"] > 1:
            ours = value(band, "separation")
            agrees["PKSEP"] = apart(ours, row["PKSEP"]) < CLOSE
            agrees["PKSEP or 1 - PKSEP"] = agrees["PKSEP"] or apart(-ours, row["PKSEP"]) < CLOSE
        if radio and np.isfinite(row["RADLAG"]):
            agrees["RADLAG"] = apart(value(band, "radio_lag"), row["RADLAG"]) < CLOSE
            agrees["RADLAG from phase 0"] = apart(value(band, "p1_phase"), row["RADLAG"]) < CLOSE
        for name, held in agrees.items():
            tallies[name, f"{min(row['NPEAK'], 3):.0f} peaks"].append(held)
    for key, held in sorted(tallies.items()):
        print(*key, f"{sum(held)} of {len(held)}, {np.mean(held):.0%}", sep=": ")


def random_profile(rng: np.random.Generator) -> tuple[np.ndarray, dict[str, float]]:
    """Two lopsided Gaussian or Lorentzian peaks and a bridge; and its values, read off directly."""
    first, gap, rate = rng.uniform(0.15, 0.25), rng.uniform(0.25, 0.45), np.zeros(PHASE.size)
    for centre, height in ((first, 1), (first + gap, np.exp(rng.uniform(-0.7, 0.7)))):
        x = (PHASE - centre + 0.5) % 1 - 0.5
        u = x / np.exp(rng.uniform(-4.4, -3.2) + rng.normal(0, 0.3) * np.sign(x))
        rate += height * (np.exp(-(u**2) / 2) if rng.random() < 0.5 else 1 / (1 + u**2))
    rate += rng.uniform(0.05, 0.25) * np.exp(-(((PHASE - first - gap / 2) / (gap / 2)) ** 4))
    above = rate - np.convolve(np.tile(rate, 2), np.ones(2000) / 2000, "valid").min()
    truth, heights, valley = {}, [], above[np.abs(PHASE - first - gap / 2) < gap / 2].min()
    for name, centre in (("p1", first), ("p2", first + gap)):
        own = np.where(np.abs(PHASE - centre) < gap / 2, above, 0)
        cap = np.maximum(own - ((1 - CAP) * own.max() + CAP * valley), 0)
        truth[f"{name}_phase"] = np.average(PHASE, weights=cap)
        truth[f"{name}_fwhm"] = np.mean(own > own.max() / 2)
        heights.append(own.max())
    ends = truth["p1_phase"], truth["p2_phase"]
    bridge = np.abs(PHASE - np.mean(ends)) < np.ptp(ends) / 4
    truth |= {"separation": np.ptp(ends), "p1_over_p2": heights[0] / heights[1]}
    return rate / rate.sum(), truth | {"bridge_share": above[bridge].sum() / above.sum()}


def observed(shares: np.ndarray, weighted: bool, rng: np.random.Generator) -> Phaseogram:
    """1,000 to 30,000 photons from the pulsar, and up to five times as many from elsewhere."""
    source = 10 ** rng.uniform(3, 4.5)
    pulsed, others = rng.poisson([source, source * rng.uniform(0.2, 5)])
    phases = np.append(rng.choice(PHASE, pulsed, p=shares), rng.random(others))
    weights = np.append(rng.beta(2, 1.5, pulsed), rng.beta(1, 2.5, others)) if weighted else None
    return histogram(phases, weights, 100 if source < 5000 else 200)


def coverage(sets: int = 400, first_seed: int = 20_000) -> None:
    """Of the 68% intervals. The method was developed on lower seeds."""
    for weighted in (False, True):
        inside = defaultdict(list)
        for seed in range(first_seed, first_seed + sets):
            shares, truth = random_profile(rng := np.random.default_rng([seed, weighted]))
            band = measure_pulses([observed(shares, weighted, rng)]).lead
            named = all(apart(value(band, k), truth[k]) < 0.1 for k in ("p1_phase", "p2_phase"))
            inside["both peaks named"].append(named)
            for name, own in band.values.items() if named else ():
                inside[name].append(abs(own.value - truth[name]) < own.error)
        print(
            "weighted" if weighted else "raw", {k: f"{np.mean(v):.0%}" for k, v in inside.items()}
        )


def wind() -> None:
    """ζ against the outside angles, in the catalogue's bands."""
    rows, isotropic = [], np.sin(np.radians(ANGLES_DEG))
    for name, known in outside_angles().items():
        bands, start = bands_of(name), time.process_time()
        band = measure_pulses(bands, radio_of_lightcurve(lightcurve_path(name))).lead
        tails = np.percentile(wind_draws(band, 10_000, 0)["zeta_deg"], [5, 95])
        ends, seconds = wind_intervals(band)["zeta_deg"], time.process_time() - start
        edges = np.append(ANGLES_DEG - 0.25, 90)
        measured = np.diff(norm.cdf(edges, known.angle, (known.minus + known.plus) / 2))
        ours = measured @ wind_density(band).sum(axis=1)
        bits = np.log2(ours / (measured @ isotropic / isotropic.sum()))
        rows.append([known.angle, *ends, *tails, bits, seconds])
        print(name, band.peaks, f"{value(band, 'separation'):.2f}", np.round(rows[-1], 1))
    truth, median, *ends, bits, seconds = np.transpose(rows)
    for words, (low, high) in {"shortest": ends[:2], "equal tails": ends[2:]}.items():
        inside = np.sum((low <= truth) & (truth <= high))
        print(f"{words}: {inside} of {truth.size} inside, width {np.median(high - low):.0f}")
    print(f"rank correlation {spearmanr(median, truth).statistic:.2f}")
    print(f"bits {bits.mean():.2f} +- {bits.std(ddof=1) / np.sqrt(bits.size):.2f}")
    print(f"CPU-s: median {np.median(seconds):.2f}, most {seconds.max():.2f}")


def main() -> None:
    tests = {test.__name__: test for test in (catalogue, coverage, wind)}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("test", choices=tests)
    tests[parser.parse_args().test]()


if __name__ == "__main__":
    main()
