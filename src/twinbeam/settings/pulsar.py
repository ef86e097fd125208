"""A pulsar's section of a config, and its bands."""

from pathlib import Path
from typing import Annotated, Literal, Self

from pydantic import (
    AfterValidator,
    Field,
    ValidationInfo,
    model_validator,
)

from twinbeam.data.catalogue import band_columns, lightcurve_checksums
from twinbeam.fit.limits import MINIMUM_BINS
from twinbeam.inference.published import PublishedName, name_of
from twinbeam.inference.variants import VARIANTS
from twinbeam.settings.constraints import Constraint
from twinbeam.settings.form import FitSettings, Seed
from twinbeam.settings.photons import Photons
from twinbeam.settings.types import File, Name, Section, existing_file, in_3pc


def _lightcurve_source(value: str, info: ValidationInfo) -> str:
    if value.lower().endswith((".fits", ".gz")):
        return str(existing_file(Path(value), info))
    return in_3pc(value, "Give a J name such as J0534+2200, or the path of a light-curve FITS file")


class Band(Section):
    name: Name
    emin: Annotated[float, Field(ge=0)] | None = None
    emax: Annotated[float, Field(gt=0)] | None = None
    bins: Annotated[int, Field(ge=MINIMUM_BINS, le=100_000)] | None = None
    phase_offset: float | None = None
    file: File | None = None

    @model_validator(mode="after")
    def _ordered(self) -> Self:
        if self.emin is not None and self.emax is not None and self.emax <= self.emin:
            raise ValueError("emax is not above emin. Give both in GeV, the lower one as emin")
        return self


class Simulation(Section):
    published: Literal["crab"]
    seed: Seed = 0


class Pulsar(Section):
    title: str | None = None
    lightcurve: Annotated[str, AfterValidator(_lightcurve_source)] | None = None
    photons: Photons | None = None
    simulate: Simulation | None = None
    bands: Annotated[list[Band], Field(min_length=1)]
    phase_offset: float = 0.0
    off_pulse: tuple[float, float] | None = None
    polarisation: File | None = None
    published: PublishedName | Literal[False] | None = None
    fit: FitSettings = FitSettings()
    constraints: dict[Name, Constraint] = Field(default_factory=dict)

    @model_validator(mode="after")
    def _bands_suit_the_source(self) -> Self:
        if sum(source is not None for source in (self.lightcurve, self.photons, self.simulate)) > 1:
            raise ValueError("has several sources. Keep one of lightcurve, photons and simulate")
        names = [band.name for band in self.bands]
        for band in self.bands:
            try:
                if names.count(band.name) > 1:
                    raise ValueError("the name is used twice. Give each band its own")
                self._check_band(band)
            except ValueError as error:
                raise ValueError(f"band {band.name!r}: {error}") from None
        for name, constraint in self.constraints.items():
            for unknown in sorted(set(constraint.bands) - set(names)):
                raise ValueError(
                    f"constraint {name!r}: there is no band {unknown!r}."
                    f" The bands are {', '.join(names)}"
                )
        return self

    def _check_band(self, band: Band) -> None:
        binned = band.file or self.lightcurve
        if binned and band.bins:
            raise ValueError("its input is already binned. Remove bins")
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
        elif not band.bins:
            raise ValueError("bins is missing. Give the number of phase bins")

    @property
    def uses_photons(self) -> bool:
        return bool(self.photons) and not all(band.file for band in self.bands)

    @property
    def _catalogue_name(self) -> str | None:
        return self.photons.file[0].psr if self.photons else self.lightcurve

    @property
    def paper_pulsar(self) -> PublishedName | None:
        """Which of the paper's pulsars to compare with: as set, or else as the source says."""
        if self.published is not None:
            return self.published or None
        return self.simulate.published if self.simulate else name_of(self._catalogue_name)

    @property
    def spans_the_catalogue(self) -> bool:
        """Whether the data are all of 3PC's, which is about as much as the paper had."""
        cut = self.photons and (
            self.photons.tmin or self.photons.tmax or self.photons.gti is not True
        )
        whole = self._catalogue_name in lightcurve_checksums() and not cut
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

    def band(self, name: str) -> Band:
        """The band of this name, with the pulsar's phase offset unless it has its own."""
        band = next(band for band in self.bands if band.name == name)
        own = band.phase_offset is not None
        return band if own else band.model_copy(update={"phase_offset": self.phase_offset})
