"""A pulsar's section of a config, and its bands."""

import filecmp
import re
from collections.abc import Iterator, Mapping
from contextlib import suppress
from itertools import combinations
from pathlib import Path
from typing import Annotated, Any, Literal, Self

from pydantic import (
    AfterValidator,
    BeforeValidator,
    Field,
    StrictBool,
    ValidationInfo,
    model_validator,
)

from twinbeam.config.constraints import Constraint
from twinbeam.config.fit import FitSettings, Seed
from twinbeam.config.photons import Photons
from twinbeam.config.priors import PriorSettings
from twinbeam.config.types import (
    Energy,
    File,
    Input,
    Name,
    OneCurve,
    OneInput,
    Position,
    Section,
    existing_file,
)
from twinbeam.data.binned.phaseogram import MOST_BANDS, MOST_BINS
from twinbeam.data.catalogue.files import band_columns, lightcurve_checksums
from twinbeam.data.catalogue.names import j_name
from twinbeam.errors import InputError
from twinbeam.files import band_name, read_text
from twinbeam.fit.limits import MINIMUM_BINS
from twinbeam.inference.paper.tables import FollowUpName, PublishedName, name_of
from twinbeam.inference.systematics.variants import VARIANTS


def _lightcurve_source(value: str, info: ValidationInfo) -> str:
    if value.lower().endswith((".fits", ".gz", ".asc", ".txt", ".dat", ".csv")):
        return str(existing_file(Path(value), info))
    return j_name(value, "Give a J name such as J0534+2200, or the path of a light-curve file")


def _offset(value: Any) -> Any:
    try:
        return value if value == "auto" else float(value)
    except (TypeError, ValueError):
        raise ValueError(f"{value!r} is no offset. Give a number of turns, or auto") from None


def _counterpart(value: Any) -> Any:
    if value is None or value is False:
        return value
    return j_name(str(value), "Give a J name such as J0534+2200, or false")


def _radio(value: Any, info: ValidationInfo) -> Any:
    if value is None or value is False:
        return value
    with suppress(TypeError, ValueError):
        value = value if value is True else float(value)
    if isinstance(value, str | Path):
        return existing_file(Path(value), info)
    if isinstance(value, float) and abs(value) <= 1:
        return value
    raise ValueError(f"{value!r} is no radio pulse. Give its phase in turns, a file, or false")


Radio = Annotated[float | Path | StrictBool | None, BeforeValidator(_radio)]
_Angle = Annotated[float, Field(ge=0, le=180)]
Bins = Annotated[int, Field(ge=MINIMUM_BINS, le=MOST_BINS)]


class Band(Section):
    name: Name
    emin: Annotated[Energy, Field(ge=0)] | None = None
    emax: Annotated[Energy, Field(gt=0)] | None = None
    bins: Bins | None = None
    phase_offset: float | None = None
    file: OneInput | None = None
    credit: str | None = None
    """Whose its counts are, for the figures and pages that show them."""

    @model_validator(mode="after")
    def _ordered(self) -> Self:
        if self.emin is not None and self.emax is not None and self.emax <= self.emin:
            raise ValueError(
                "emax is not above emin. Give the lower energy as emin; a bare number is in GeV"
            )
        return self


def _have_one_file(first: Band, second: Band) -> bool:
    """But for a catalogue's light curve, from which each band takes its own energies."""
    if not (first.file and second.file):
        return False
    paths = first.file.on_disk, second.file.on_disk
    filled = all(path.is_file() and path.stat().st_size for path in paths)
    if not (filled and filecmp.cmp(*paths, shallow=False)):
        return False
    from twinbeam.data.binned.lightcurves import is_lightcurve  # astropy is slow to import.

    return (first.emin, first.emax) == (second.emin, second.emax) or not is_lightcurve(paths[0])


class RadioSection(Section):
    radio: Radio = None


class WindPoint(Section):
    """A solution from another model, for the figure of the wind's angles."""

    alpha_deg: _Angle
    zeta_deg: _Angle
    alpha_error_deg: _Angle = 0
    zeta_error_deg: _Angle = 0


class Simulation(Section):
    published: Literal["crab"]
    seed: Seed = 0


class Fermipy(Section):
    solution: Literal["free", "physical"] = "free"
    photons: File | None = None
    spacecraft: File | None = None
    settings: dict[str, dict[str, Any]] = Field(default_factory=dict)

    def sections(self) -> dict[str, Any]:
        """Of fermipy's own config."""
        files = {"evfile": self.photons or "ft1.fits", "scfile": self.spacecraft or "ft2.fits"}
        data = {key: str(file) for key, file in files.items()} | self.settings.get("data", {})
        return {**self.settings, "data": data}


class Pulsar(Section):
    title: str | None = None
    lightcurve: Annotated[str, AfterValidator(_lightcurve_source)] | None = None
    photons: Photons | None = None
    simulate: Simulation | None = None
    phaseograms: list[File] = Field(default_factory=list, exclude=True)
    """Short for bands that are named after their files."""
    bands: list[Band] = Field(default_factory=list, max_length=MOST_BANDS)
    """Without any, the counts choose them."""
    bins: Bins | None = None
    position: Position | None = None
    period: Annotated[float, Field(gt=0)] | None = None
    phase_offset: Annotated[float | Literal["auto"], BeforeValidator(_offset)] = 0.0
    check_against: Annotated[str | Literal[False] | None, BeforeValidator(_counterpart)] = None
    off_pulse: tuple[float, float] | None = None
    polarisation: OneCurve | None = None
    radio: Radio = None
    wind_points: dict[str, WindPoint] = Field(default_factory=dict)
    published: PublishedName | FollowUpName | Literal[False] | None = None
    fit: FitSettings = FitSettings()
    priors: PriorSettings = PriorSettings()
    fermipy: Fermipy = Fermipy()
    constraints: dict[Name, Constraint] = Field(default_factory=dict)

    @model_validator(mode="before")
    @classmethod
    def _files_as_bands(cls, values: Any) -> Any:
        if not (isinstance(values, Mapping) and (files := values.get("phaseograms"))):
            return values
        if values.keys() & {"bands", "lightcurve", "photons", "simulate"}:
            raise ValueError("phaseograms are its data and its bands. Remove any others")
        files = files if isinstance(files, list) else [files]
        bands = [{"name": band_name(Path(str(file))), "file": file} for file in files]
        return {**values, "phaseograms": files, "bands": bands}

    @model_validator(mode="after")
    def _bands_suit_the_source(self) -> Self:
        if sum(source is not None for source in (self.lightcurve, self.photons, self.simulate)) > 1:
            raise ValueError("has several sources. Keep one of lightcurve, photons and simulate")
        if not (self.bands or self.lightcurve or self.photons):
            raise ValueError("has no bands. Give them, or a lightcurve, photons or phaseograms")
        names = [band.name for band in self.bands]
        for band in self.bands:
            try:
                if names.count(band.name) > 1:
                    raise ValueError("the name is used twice. Give each band its own")
                self._check_band(band)
            except ValueError as error:
                raise ValueError(f"band {band.name!r}: {error}") from None
        for name, constraint in self.constraints.items():
            if unknown := set(constraint.bands) - set(names):
                raise ValueError(
                    f"constraint {name!r}: there is no band {min(unknown)!r}."
                    f" The bands are {', '.join(names) or 'not yet chosen: give them'}"
                )
        return self

    @model_validator(mode="after")
    def _no_file_twice(self) -> Self:
        for first, second in combinations(self.bands, 2):
            if _have_one_file(first, second):
                raise ValueError(
                    f"bands {first.name!r} and {second.name!r} have the same file, or a copy of it,"
                    " which would count it twice. Give each its own counts"
                )
        return self

    @model_validator(mode="after")
    def _checks_need_photons(self) -> Self:
        if self.check_against and not self.photons:
            raise ValueError("check_against is for photons. Give them, or remove it")
        if self.phase_offset == "auto" and not (self.photons or self.lightcurve):
            raise ValueError("phase_offset: auto is for photons. Give a number of turns")
        return self

    def _check_band(self, band: Band) -> None:
        if band.file:
            return
        if not (self.lightcurve or self.photons or self.simulate):
            raise ValueError(
                "it has no data. Give it a file, or the pulsar a lightcurve or photons"
            )
        if band.emin is None:
            raise ValueError("emin is missing. Give the band's lowest energy in GeV")
        if self.lightcurve:
            band_columns(band.emin, band.emax)
        elif self.simulate and not (band.bins or self.bins):
            raise ValueError("bins is missing. Give the number of phase bins")

    @property
    def uses_photons(self) -> bool:
        return bool(self.photons) and not (self.bands and all(band.file for band in self.bands))

    @property
    def inputs(self) -> list[Input]:
        files = [*(band.file for band in self.bands), self.polarisation]
        return [*filter(None, files), *(self.photons.inputs if self.photons else ())]

    @property
    def catalogue_name(self) -> str | None:
        """Its J name, if its data are 3PC's."""
        name = self.photons.file[0].psr if self.photons else self.lightcurve
        return name if name in lightcurve_checksums() else None

    @property
    def psr(self) -> str | None:
        """Its J name, if the config tells it."""
        return self.catalogue_name or self.check_against or None

    @property
    def known_position(self) -> tuple[float, float] | None:
        return self.position or (self.photons.position if self.photons else None)

    @property
    def paper_pulsar(self) -> str | None:
        """Which of the paper's pulsars to compare with: as set, or else as the source says."""
        if self.published is not None:
            return self.published or None
        return self.simulate.published if self.simulate else name_of(self.catalogue_name)

    @property
    def spans_the_catalogue(self) -> bool:
        """Whether the data are all of 3PC's, which is about as much as the paper had."""
        cut = self.photons and (
            self.photons.tmin or self.photons.tmax or self.photons.gti is not True
        )
        whole = self.catalogue_name is not None and not cut
        return whole and not any(band.file for band in self.bands)

    @property
    def variants(self) -> list[str]:
        """The other ways of doing its analysis that its input allows."""
        photons = self.photons if not any(band.file for band in self.bands) else None
        allowed = {
            None: True,
            "photons": photons,
            "radius": photons and photons.radius,
            "weights": photons and photons.weight_column,
        }
        return [name for name, variant in VARIANTS.items() if allowed[variant.needs]]

    def completed(self, band: Band) -> Band:
        """With the pulsar's phase offset and bins, unless it has its own.

        `auto` leaves the offset None, for the check against 3PC to fill in.
        """
        offset = band.phase_offset
        if offset is None and self.phase_offset != "auto":
            offset = self.phase_offset
        return band.model_copy(update={"phase_offset": offset, "bins": band.bins or self.bins})

    def band(self, name: str) -> Band:
        return self.completed({band.name: band for band in self.bands}[name])


def counterpart(name: str, pulsar: Pulsar) -> str | None:
    """The J name under which to check the pulsar that a config calls `name`, if any."""
    if not (pulsar.photons and pulsar.uses_photons) or pulsar.check_against is False:
        return None
    if known := pulsar.check_against or pulsar.catalogue_name:
        return known
    # A title such as "Crab, one week" starts with the name.
    title = re.split(r"[,(:]", pulsar.title or "")[0]
    for guess in (*_names_in_par_files(pulsar.photons), name, title, pulsar.published or ""):
        with suppress(ValueError):
            return j_name(guess)
    return None


def _names_in_par_files(photons: Photons) -> Iterator[str]:
    for path in filter(None, (file.path for file in photons.ephemeris)):
        with suppress(InputError):  # The job that reads it says what is wrong.
            yield from re.findall(r"(?im)^\s*PSR[JB]?[ \t]+(\S+)", read_text(path))
