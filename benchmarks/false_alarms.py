"""False alarms and power of the check against 3PC, on simulated photons and light curves.

The true profiles are 3PC's, smoothed. A simulated catalogue weights its photons as 3PC does in
kind: by energy and distance from the pulsar. Within a band the profile changes with energy.
"""

import argparse
import os
from collections import Counter
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path

import numpy as np
from numpy.random import Generator
from tabulate import tabulate

from twinbeam.data.binned.phaseogram import Phaseogram
from twinbeam.data.catalogue.files import lightcurve_file
from twinbeam.data.remote.fetch import find_in_mirror
from twinbeam.inference.selfcheck.check import Photons, choose_templates, compare, read_templates
from twinbeam.inference.selfcheck.matching import Template, wrapped
from twinbeam.inference.selfcheck.record import SelfCheck

FIRST_MJD, DAYS = 54700, 5000
_FINE = 6400


class Sky:
    """A pulsar on a background. Its photons' weights are their chances of being the pulsar's."""

    def __init__(self, profiles: list[np.ndarray], bins: int, background: float = 1.0) -> None:
        """`profiles` are at energies from low to high, and are mixed in between."""
        self.bins, self.background = bins, background
        self._sums = [np.append(0, np.cumsum(p / p.sum())) for p in profiles]

    @classmethod
    def like(cls, lightcurve: Path, background: float = 1.0) -> "Sky":
        templates = read_templates(lightcurve)
        profiles = []
        for template in templates:
            kept = np.fft.rfft(template.data.counts)[: template.orders.size + 1]
            smooth = np.fft.irfft(kept, _FINE)
            profiles.append(np.maximum(smooth - np.quantile(smooth, 0.1), 0))
        return cls(profiles, templates[0].data.counts.size, background)

    def photons(self, number: int, rng: Generator) -> Photons:
        energy = 0.05 * (1 - rng.random(rng.poisson(number))) ** (-1 / 0.8)
        odds = (energy / 0.5) ** 0.8 * np.exp(rng.normal(0, 1.5, energy.size)) / self.background
        weights, phases = odds / (1 + odds), rng.random(energy.size)
        place = np.interp(np.log(energy), np.log([0.17, 5]), [0, len(self._sums) - 1])
        kinds = np.where(rng.random(energy.size) < weights, place + rng.random(energy.size), -1)
        for kind, sums in enumerate(self._sums):
            rows = np.floor(kinds) == kind
            phases[rows] = np.interp(phases[rows], sums, np.linspace(0, 1, sums.size))
        return Photons(FIRST_MJD + DAYS * rng.random(energy.size), energy, phases, weights)

    def templates(self, photons: Photons) -> list[Template]:
        def band(low: float, high: float | None) -> Phaseogram | None:
            own = photons.where((photons.energy_gev >= low) & (photons.energy_gev < (high or 1e9)))
            data = replace(own.binned(self.bins), meta={"emin_gev": low, "emax_gev": high})
            return data if own.phases.size else None

        return choose_templates(band)


def raw(photons: Photons) -> Photons:
    return photons._replace(weights=np.ones(photons.weights.size))


def early(photons: Photons, share: float) -> np.ndarray:
    return photons.mjd < FIRST_MJD + share * DAYS


def _moved(photons: Photons, rows: np.ndarray, phases: np.ndarray | float) -> Photons:
    return photons._replace(phases=np.where(rows, phases, photons.phases) % 1)


Change = Callable[[Photons, Generator], Photons]
SPOILT: dict[str, Change] = {
    "jitter of 0.003 turns": lambda p, r: _moved(p, True, r.normal(p.phases, 0.003)),
    "jitter of 0.02 turns": lambda p, r: _moved(p, True, r.normal(p.phases, 0.02)),
    "a drift of 0.1 turns": lambda p, r: _moved(p, True, p.phases + 0.1 * p.mjd / DAYS),
    "a step of 0.05 turns half-way": lambda p, r: _moved(p, early(p, 0.5), p.phases + 0.05),
    "a step of 0.3 turns half-way": lambda p, r: _moved(p, early(p, 0.5), p.phases + 0.3),
    "1% of phases -1": lambda p, r: _moved(p, early(p, 0.01), -1.0),
    "2% of phases near 0.8": lambda p, r: _moved(
        p, early(p, 0.02), r.normal(0.8, 0.001, p.mjd.size)
    ),
    "phases with two decimals": lambda p, r: _moved(p, True, p.phases.round(2)),
    "a quarter of the span random": lambda p, r: _moved(p, early(p, 0.25), r.random(p.mjd.size)),
    "all phases random": lambda p, r: _moved(p, True, r.random(p.mjd.size)),
    "phases backwards": lambda p, r: _moved(p, True, -p.phases),
}
PULSARS = {"J0835-4510": 400_000, "J0534+2200": 100_000, "J0030+0451": 20_000, "J0023+0923": 3000}
"""The photons of each simulated catalogue."""


def samples(sky: Sky, number: int, rng: Generator) -> tuple[list[Template], dict[str, Photons]]:
    """A catalogue's light curves, and sound sets of photons that a user might compare with them."""
    theirs, others = sky.photons(number, rng), sky.photons(number, rng)
    both = Photons(*map(np.concatenate, zip(theirs, others, strict=True)))
    return sky.templates(theirs), {
        "3PC's photons, raw": raw(theirs),
        "3PC's photons, weighted": theirs,
        "twice the span, weighted": both,
        "other photons, raw": raw(others),
        "other photons, weighted": others,
        "other photons, a tenth as many, raw": raw(others.where(early(others, 0.1))),
        "other photons, above 0.6 GeV, raw": raw(others.where(others.energy_gev > 0.6)),
    }


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--trials", type=int, default=100, help="for each pulsar and sound sample")
    trials, blank = parser.parse_args().trials, SelfCheck("simulated", simulated=True)
    found: dict[tuple[str, str], Counter[str]] = {}
    pulls: dict[str, list[float]] = {}
    for seed, (psr, number) in enumerate(PULSARS.items()):
        lightcurve = find_in_mirror(lightcurve_file(psr), Path(os.environ["TWINBEAM_MIRROR"]))
        sky, rng = Sky.like(lightcurve), np.random.default_rng(seed)
        for trial in range(trials):
            templates, sound = samples(sky, number, rng)
            changes = SPOILT.items() if trial % 10 == 0 else ()
            spoilt = {name: change(sound["3PC's photons, raw"], rng) for name, change in changes}
            for name, photons in (sound | spoilt).items():
                shift = rng.random()
                check = compare(photons._replace(phases=photons.phases - shift), templates, blank)
                outcome = "+".join(check.faults) or ("left out" if check.left_out else "passed")
                found.setdefault((name, psr), Counter())[outcome] += 1
                if name in sound and check.shift is not None:
                    miss = wrapped(check.shift - shift) / check.shift_error
                    pulls.setdefault(name, []).append(float(miss))
    rows = []
    for name in dict.fromkeys(name for name, _ in found):
        tallies = (found[name, psr].most_common() for psr in PULSARS)
        scatter = f"{np.std(pulls[name]):.2f}" if name in pulls else ""
        rows.append([name, *(", ".join(f"{n} {k}" for k, n in own) for own in tallies), scatter])
    print(tabulate(rows, ["simulated", *PULSARS, "shift's scatter / error"], "github"))


if __name__ == "__main__":
    main()
