"""The cuts that made a file, as its data-subspace (DS) keywords state and its photons confirm."""

import math
import re
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from twinbeam.data.binned.phaseogram import Array
from twinbeam.data.energies import in_words, mev_per
from twinbeam.data.fits_file import FitsFile
from twinbeam.data.sky import middle, separation

ROUNDING_DEG = 0.02
_SAMPLE = 20_000
"""Photons enough to show the shape of a field."""
_WIDEST_DEG = 30
"""Photons that span more of the sky have no clear middle."""


@dataclass(frozen=True)
class Coverage:
    """None where the file does not say."""

    centre: tuple[float, float] | None = None
    radius: float | None = None
    energy_mev: tuple[float, float] | None = None
    zenith_max: float | None = None
    stale: tuple[str, ...] = ()
    """What the keywords state and the photons contradict, in words."""


def stated(file: FitsFile) -> Coverage:
    """Of several cuts of one kind the tightest holds. What cannot be read says nothing."""
    header = file.header("EVENTS")
    cones, energies, zeniths = [], [], []
    for key in header["DSTYP*"]:
        kind, text = (
            str(header.get(key.replace("TYP", part), "")).upper().replace(" ", "")
            for part in ("TYP", "VAL")
        )
        with suppress(ValueError):
            if kind == "POS(RA,DEC)" and (cone := re.fullmatch(r"CIRCLE\((.*)\)", text)):
                ra, dec, radius = map(float, cone[1].split(","))
                cones.append((radius, (ra, dec)))
            elif kind == "ENERGY":
                unit = header.get(key.replace("TYP", "UNI")) or _energy_unit(file)
                energies.append(_limits(text, mev_per(unit) or 1))
            elif kind == "ZENITH_ANGLE":
                zeniths.append(_limits(text)[1])
    tightest, centre = min(cones, default=(None, None))
    energy = (max(e[0] for e in energies), min(e[1] for e in energies)) if energies else None
    return Coverage(centre, tightest, energy, min(zeniths, default=None))


def _energy_unit(file: FitsFile) -> str | None:
    return file.column("EVENTS", "ENERGY").unit if file.has("EVENTS", "ENERGY") else None


def _limits(text: str, scale: float = 1) -> tuple[float, float]:
    low, high = text.split(":")
    return round(scale * float(low or 0), 12), round(scale * float(high or math.inf), 12)


def coverage(file: FitsFile) -> Coverage:
    """What the keywords state, less a cone that the photons contradict."""
    own = stated(file)
    if not (own.centre and file.has("EVENTS", "RA", "DEC")):
        return own
    step = file.header("EVENTS")["NAXIS2"] // _SAMPLE + 1
    return confirmed(own, file.read("EVENTS", ["RA", "DEC"], step))


def confirmed(own: Coverage, photons: Mapping[str, Array]) -> Coverage:
    """Without what the photons contradict. Merging or filtering a file leaves its keywords be."""
    if own.energy_mev and "ENERGY" in photons:
        (low, high), energy = own.energy_mev, photons["ENERGY"]
        if count := np.sum((energy < 0.999 * low) | (energy > 1.001 * high)):
            band = in_words(low / 1000, high / 1000 if high < math.inf else None)
            stale = f"a cut to {band}, but {count} photons lie outside it"
            own = replace(own, energy_mev=None, stale=(*own.stale, stale))
    zenith = photons.get("ZENITH_ANGLE", np.empty(0))
    if own.zenith_max and (count := np.sum(zenith > own.zenith_max + ROUNDING_DEG)):
        stale = f"a zenith cut at {own.zenith_max:g} deg, but {count} photons lie beyond it"
        own = replace(own, zenith_max=None, stale=(*own.stale, stale))
    if {"RA", "DEC"} <= photons.keys():
        step = photons["RA"].size // _SAMPLE + 1
        sky = np.array([photons["RA"][::step], photons["DEC"][::step]])
        own = _confirmed_cone(own, *sky[:, np.isfinite(sky).all(axis=0)])
    return own


def _confirmed_cone(own: Coverage, ra: Array, dec: Array) -> Coverage:
    if not (own.centre and own.radius and ra.size):
        return own
    reach, found = separation(ra, dec, own.centre).max(), middle(ra, dec)
    offset, spread = separation(*found, own.centre), separation(ra, dec, found).max()
    cone = f"a cone of {own.radius:g} deg around ({own.centre[0]:g}, {own.centre[1]:g})"
    if reach > own.radius + ROUNDING_DEG:
        centre = own.centre if offset < 0.15 * spread else None
        stale = f"{cone}, but photons lie {reach:.2f} deg from there"
    elif ra.size >= 100 and spread < _WIDEST_DEG and offset > max(0.5 * spread, ROUNDING_DEG):
        centre, stale = None, f"{cone}, but the photons lie around ({found[0]:.2f}, {found[1]:.2f})"
    else:
        return own
    return replace(own, centre=centre, radius=None, stale=(*own.stale, stale))


def stated_class(file: FitsFile) -> tuple[int, int] | None:
    """The pass, and the mask of the event class to which the file was cut."""
    header = file.header("EVENTS")
    for key in header["DSTYP*"]:
        if found := re.match(r"BIT_MASK\(EVENT_CLASS, *(\d+)(, *P8)?", str(header[key]).upper()):
            number = int(found[1])
            return (8, number) if found[2] or number >= 32 else (7, 1 << number)
    return None


def merged(covered: Sequence[Coverage], cuts: Coverage) -> Coverage:
    """What the files span between them after these cuts: the aperture, or else their one cone."""
    ranges = [own.energy_mev for own in covered if own.energy_mev]
    energy = None
    if len(ranges) == len(covered):
        energy = min(low for low, _ in ranges), max(high for _, high in ranges)
    cones = {(own.centre, own.radius) for own in ([cuts] if cuts.radius else covered)}
    centre, radius = cones.pop() if len(cones) == 1 else (None, None)
    zenith = min(cuts.zenith_max or math.inf, max(own.zenith_max or math.inf for own in covered))
    return Coverage(centre, radius, energy, zenith if zenith < math.inf else None)


def keywords(own: Coverage) -> dict[str, Any]:
    """Those that state the energies and the cone."""
    subspaces = []
    if own.energy_mev:
        subspaces.append(("ENERGY", "{:.10g}:{:.10g}".format(*own.energy_mev).removesuffix("inf")))
    if own.centre and own.radius:
        cone = "CIRCLE({:.6f},{:.6f},{:g})".format(*own.centre, own.radius)
        subspaces.append(("POS(RA,DEC)", cone))
    found: dict[str, Any] = {"NDSKEYS": len(subspaces)}
    for number, (kind, value) in enumerate(subspaces, 1):
        found |= {f"DSTYP{number}": kind, f"DSVAL{number}": value}
    return found
