"""Folded photons against 3PC's light curve of the same pulsar (see docs/selfcheck.md)."""

import math
from collections.abc import Callable, Sequence
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

import numpy as np

from twinbeam.data.binned.banding import FAINT_BELOW
from twinbeam.data.binned.lightcurves import read_lightcurve
from twinbeam.data.binned.phaseogram import Array, EmptyBandError, Phaseogram
from twinbeam.data.binned.pulsation import SIGNIFICANT_P_VALUE, h_statistic, histogram
from twinbeam.inference.selfcheck import faults
from twinbeam.inference.selfcheck.matching import (
    Match,
    Template,
    align,
    shift_error,
    stacked,
    total_variance,
    unstacked,
    without,
)
from twinbeam.inference.selfcheck.record import ComparedBand, SelfCheck

FALSE_ALARM = 1e-3
_LEVEL = FALSE_ALARM / 5
"""For each of the tests, by Bonferroni."""
HARMLESS_SMEAR = 0.001
"""Turns: less than half of one of the paper's finest bins."""
_BANDS_GEV = ((0.05, 0.1), (0.1, 0.3), (0.3, 1), (1, 3), (3, None), (10, None))
"""3PC's. The first and the last serve only as neighbours."""
_CELLS = 12_800
"""A multiple of every number of bins in 3PC."""
_FEWEST_PHOTONS = 20
_LOOK = "look at phase against time"


class Photons(NamedTuple):
    mjd: Array
    """NaN for a list without times."""
    energy_gev: Array
    phases: Array
    weights: Array
    """Ones for raw counts."""

    def where(self, rows: np.ndarray) -> "Photons":
        return Photons(*(column[rows] for column in self))

    def binned(self, bins: int, shift: float = 0.0) -> Phaseogram:
        return histogram(self.phases + shift, self.weights, bins)

    def within(self, template: Template) -> "Photons":
        low, high = template.data.meta["emin_gev"], template.data.meta["emax_gev"]
        return self.where((self.energy_gev >= low) & (self.energy_gev < (high or math.inf)))


def read_templates(path: Path) -> list[Template]:
    def band(emin_gev: float, emax_gev: float | None) -> Phaseogram | None:
        try:
            return read_lightcurve(path, "", emin_gev, emax_gev)
        except EmptyBandError:
            return None

    return choose_templates(band)


def choose_templates(band: Callable[[float, float | None], Phaseogram | None]) -> list[Template]:
    """Each of 3PC's bands that shows the pulse, or failing that their sum if it does."""
    bands = [band(*energies) for energies in _BANDS_GEV]
    templates = [
        Template(data, [other.counts for other in (below, above) if other])
        for below, data, above in zip(bands, bands[1:], bands[2:], strict=False)
        if data and h_statistic(data) >= FAINT_BELOW
    ]
    if templates or not (whole := band(0.1, None)) or h_statistic(whole) < FAINT_BELOW:
        return templates
    return [Template(whole)]


def compare(photons: Photons, templates: Sequence[Template], blank: SelfCheck) -> SelfCheck:
    """Fill in the `blank` record."""
    if not templates:
        return replace(blank, left_out="it shows no clear pulse")
    photons = photons.where(photons.weights > 0)
    sound, repeats = _without_repeats(photons)
    samples = {t: own for t in templates if _suits(own := sound.within(t))}
    if not samples:
        check = replace(
            blank, left_out="too few photons are at the energies where 3PC sees the pulse"
        )
    else:
        check = _compare(photons, samples, blank)
    return replace(check, faults=check.faults | repeats)


def _suits(own: Photons) -> bool:
    """The top band's profile is that of photons near 3 GeV, and no guide to a Cherenkov one."""
    return own.phases.size >= _FEWEST_PHOTONS and float(np.median(own.energy_gev)) < 10


def _without_repeats(photons: Photons) -> tuple[Photons, dict[str, str]]:
    """A marker for "no phase" gives many photons the same one, and would draw the fit to it."""
    cells = np.floor(photons.phases * _CELLS).astype(int) % _CELLS
    counts = np.bincount(cells, minlength=_CELLS)
    heaped = faults.repeated_phases(counts) < _LEVEL
    if not heaped.any():
        return photons, {}
    number, phase = counts[heaped].sum(), np.argmax(counts * heaped) / _CELLS
    others = f" and {heaped.sum() - 1} other values" if heaped.sum() > 2 else ""
    words = (
        f"the profile has a spike: {number} photons have the phase {phase:.4f}{others};"
        " look for a marker of photons without a phase, or for rounded phases"
    )
    return photons.where(~heaped[cells]) if 2 * number < cells.size else photons, {"spike": words}


def _compare(photons: Photons, samples: dict[Template, Photons], blank: SelfCheck) -> SelfCheck:
    found = align([own.binned(_CELLS) for own in samples.values()], list(samples))
    pulsed = found.p_value < SIGNIFICANT_P_VALUE
    shift = found.shift if pulsed else 0.0
    matches = [Match(own.binned(t.data.counts.size, shift), t) for t, own in samples.items()]
    slope, left = stacked(matches, Match.slope), stacked(matches, lambda m: m.residuals)
    misses = unstacked(matches, without(left, slope))
    bands = [_band(photons, m, shift, own) for m, own in zip(matches, misses, strict=True)]
    check = replace(blank, bands=bands, p_values={"pulse": found.p_value})
    if not (pulsed and slope.any()):
        words = "the photons do not show 3PC's pulse; they are too few, or their phases are wrong"
        return replace(check, faults={"no_pulse": words})
    check = _tested(check, matches, list(samples.values()), shift)
    if found.alternative is not None:
        return check
    return replace(check, shift=shift, shift_error=shift_error(matches))


def _band(photons: Photons, match: Match, shift: float, misses: Array) -> ComparedBand:
    own, meta = photons.within(match.template), match.template.data.meta
    columns = own.binned(misses.size, shift).counts, match.data.counts - misses, match.variance
    rounded = ([float(f"{value:.6g}") for value in column] for column in columns)
    energies = meta["emin_gev"], meta["emax_gev"]
    return ComparedBand(*energies, own.phases.size, match.scale, match.constant, *rounded)


def _tested(
    check: SelfCheck, matches: Sequence[Match], samples: Sequence[Photons], shift: float
) -> SelfCheck:
    weights = np.concatenate([own.weights for own in samples])
    smear = faults.smear(matches)
    spike = faults.spike(matches, smear.width, np.sum(weights**3) / np.sum(weights**2))
    shape = faults.shape(matches, smear.width)
    scores = [_scores(own, match, shift) for own, match in zip(samples, matches, strict=True)]
    fading = faults.fading(np.concatenate([own.mjd for own in samples]), np.concatenate(scores))

    # One fault trips several tests, so a cause is named only where it explains the most.
    found, otherwise = {}, shape.chi_square - shape.degrees_of_freedom
    smearing = max(smear.sigmas, 0) ** 2
    if spike.p_value < _LEVEL and spike.sigmas**2 > max(smearing, otherwise / 2):
        found["spike"] = (
            f"the profile has a spike: {spike.excess:.0f} counts too many near phase"
            f" {(spike.phase - shift) % 1:.3f}; look for photons with a wrong phase or time"
        )
    elif smear.p_value < _LEVEL and smear.width >= HARMLESS_SMEAR:
        found["smeared"] = (
            f"the pulse is smeared by {smear.width:.2g} turns (rms) against 3PC's;"
            f" check the ephemeris and the spacecraft file, and {_LOOK}"
        )
    explained = "spike" in found or ("smeared" in found and smearing > otherwise)
    if min(shape.p_value, spike.p_value) < _LEVEL and not explained:
        found["shape"] = (
            "the pulse has another shape than 3PC's;"
            f" check that the photons and the ephemeris are this pulsar's, and {_LOOK}"
        )
    if fading.p_value < _LEVEL:
        found["fading"] = (
            f"from MJD {fading.start:.1f} to {fading.stop:.1f} the pulse has"
            f" {max(fading.share, 0):.0%} of its strength at other times;"
            " the ephemeris fails there, or another source flared"
        )
    chances = {"smeared": smear.p_value, "spike": spike.p_value, "shape": shape.p_value}
    return replace(
        check,
        smear=smear.width,
        chi_square=shape.chi_square,
        degrees_of_freedom=shape.degrees_of_freedom,
        p_values=check.p_values | chances | {"fading": fading.p_value},
        faults=found,
    )


def _scores(own: Photons, match: Match, shift: float) -> Array:
    pulse = match.scale * match.template.pulse(match.template.data.counts)
    bins = np.floor((own.phases + shift) * pulse.size).astype(int) % pulse.size
    return own.weights * pulse[bins] / total_variance(match.data)
