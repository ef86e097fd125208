"""What a selection has to tell its user, and reading that back from `selection.json`."""

import re
from collections import defaultdict
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path

import numpy as np

from twinbeam.data.binned.banding import LAT_EDGES_GEV, candidate_edges
from twinbeam.data.binned.phaseogram import Array
from twinbeam.data.fits_file import FitsFile, word
from twinbeam.data.photons.instruments import clock
from twinbeam.data.photons.subspace import ROUNDING_DEG, Coverage
from twinbeam.data.sky import separation
from twinbeam.records import read_record

_SHOWN = 3
"""A mission has hundreds of weekly files, and what ails one tends to ail them all."""


@dataclass(frozen=True)
class Observation:
    """What a paper says of its photons, after our cuts and the files' own. None if not known."""

    telescope: str = ""
    mjd: tuple[float, float] | None = None
    """Of the first photon and the last."""
    centre: tuple[float, float] | None = None
    radius_deg: float | None = None
    zenith_max_deg: float | None = None
    event_class: str | int | None = None


@dataclass(frozen=True)
class SelectionRecord:
    """`selection.json`."""

    files: list[dict[str, str]]
    """The name and the SHA-256 of each."""
    read: int
    removed: dict[str, int]
    """By cut, in the order applied: a photon counts for the first that it fails."""
    kept: int
    warnings: list[str]
    notes: list[str] = field(default_factory=list)
    """How columns were read, where the files do not say."""
    centre: tuple[float, float] | None = None
    """Of the aperture, if there is one."""
    observation: Observation = Observation()

    @property
    def sentences(self) -> list[str]:
        return self.notes + self.warnings


def read_selection(path: Path) -> SelectionRecord:
    return read_record(SelectionRecord, path)


class Remarks:
    """Sentences about single files, the worst few of each kind."""

    def __init__(self) -> None:
        self._kinds: defaultdict[str, list[tuple[float, str]]] = defaultdict(list)

    def add(self, path: Path, words: str, weight: float = 0) -> None:
        self._kinds[re.sub(r"[\d.]+", "", words)].append((weight, f"{path.name}: {words}"))

    def dropped(self, path: Path, count: int, among: int, reason: str) -> None:
        share = f" ({count / among:.0%})" if 0.01 <= count / among <= 0.99 else ""
        self.add(path, f"{count} of {among} photons{share} are dropped: {reason}", count / among)

    def __iter__(self) -> Iterator[str]:
        for found in self._kinds.values():
            worst = [words for _, words in sorted(found, key=lambda f: -f[0])[:_SHOWN]]
            if len(found) > _SHOWN:
                worst[-1] += f" (and likewise {len(found) - _SHOWN} more)"
            yield from worst


def shortfalls(
    paths: Sequence[Path],
    covered: Sequence[Coverage],
    photons: Mapping[str, Array],
    centre: tuple[float, float] | None,
    radius: float | None,
    zenith_max: float | None,
) -> Iterator[str]:
    """Where the files were cut more tightly than is asked."""
    explained = False
    for path, own in zip(paths, covered, strict=True):
        if radius and centre and own.centre and own.radius:
            reach = own.radius - separation(*own.centre, centre)
            if reach < radius - ROUNDING_DEG:
                explained = True
                yield (
                    f"{path.name} does not cover the aperture of {radius:g} deg: it is complete"
                    f" to {max(reach, 0):.2f} deg"
                )
        if zenith_max and own.zenith_max and own.zenith_max < zenith_max:
            yield f"{path.name} was already cut at a zenith angle of {own.zenith_max:g} deg"
    # So many photons would reach the aperture's edge, but for a cut that no keyword states.
    if radius and centre and not explained and photons["RA"].size >= 1000:
        end = separation(photons["RA"], photons["DEC"], centre).max()
        if end < (0.7 if all(own.radius for own in covered) else 0.9) * radius:
            yield f"the photons do not cover the aperture of {radius:g} deg: they end at {end:.3g}"


def below_automatic_bands(energy_mev: Array, lat: bool) -> list[str]:
    count = np.sum(energy_mev < 1000 * LAT_EDGES_GEV[0])
    if 2 * count <= energy_mev.size or candidate_edges(energy_mev, lat):
        return []
    return [
        f"{count} of {energy_mev.size} photons lie below {LAT_EDGES_GEV[0]:g} GeV, where the"
        " automatic bands start. Give bands to use them"
    ]


def other_kernel(file: FitsFile, kernels: Collection[str | None]) -> list[str]:
    """A warning if the times were barycentred with other planets than the timing model's."""
    used = re.search(r"DE\s?(\d{3})", word(file, "EVENTS", "PLEPHEM"))
    wanted = sorted({kernel.upper() for kernel in kernels if kernel})
    if clock(file)[0] != "SOLARSYSTEM" or not used or wanted in ([], [f"DE{used[1]}"]):
        return []
    size = "milliseconds" if "DE200" in (f"DE{used[1]}", *wanted) else "microseconds"
    return [
        f"{file.path.name} was barycentred with DE{used[1]}, and the ephemeris is for"
        f" {' and '.join(wanted)}, which can move the times by {size}"
    ]
