"""The `photons` section of a pulsar's config: which files, which photons, and how to fold them."""

from pathlib import Path
from typing import Annotated, Any, Self

from pydantic import (
    AfterValidator,
    BeforeValidator,
    Field,
    StrictBool,
    ValidationInfo,
    model_validator,
)

from twinbeam.config.types import Input, Inputs, Position, Section, existing_file
from twinbeam.data.energies import IN_MEV, EnergyColumn
from twinbeam.data.photons.event_class import CLASSES
from twinbeam.data.timing.record import Method
from twinbeam.errors import nearest

CLASS_NAMES = list(dict.fromkeys(name for version in (8, 7, 6) for name in CLASSES[version]))


def _mjd(value: float) -> float:
    if not 40_000 < value < 100_000:
        raise ValueError(
            f"{value:g} is not a date of the mission. Give it as an MJD, such as 55000"
        )
    return value


def _event_class(value: Any) -> Any:
    if type(value) is int:
        return value
    if str(value).lower() in CLASS_NAMES:
        return value.lower()
    raise ValueError(
        f"{value!r} is not an event class. {nearest(str(value), CLASS_NAMES)}"
        f"Give gtselect's number for it, or one of {', '.join(CLASS_NAMES)}"
    )


def _good_times(value: Any, info: ValidationInfo) -> Any:
    if isinstance(value, bool):
        return value
    if isinstance(value, str | Path):
        return existing_file(Path(value), info)
    try:
        intervals = [(float(start), float(stop)) for start, stop in value]
    except (TypeError, ValueError):
        intervals = []
    if not intervals or any(_mjd(start) >= _mjd(stop) for start, stop in intervals):
        raise ValueError("cannot be read. Give true, false, a FITS file, or [[start, stop], ...]")
    return intervals


def _energy_unit(value: str) -> str:
    if not (known := [unit for unit in IN_MEV if unit.lower() == value.lower()]):
        raise ValueError(f"{value!r} is not a unit of energy. Give one of {', '.join(IN_MEV)}")
    return known[0]


Mjd = Annotated[float, AfterValidator(_mjd)]
Angle = Annotated[float, Field(gt=0, le=180)]
GoodTimes = StrictBool | Path | list[tuple[float, float]]


class PhotonChoice(Section):
    """The keys that decide how the files are read, and which photons are kept."""

    phase_column: str | None = None
    energy_column: str | None = None
    energy_unit: Annotated[str, AfterValidator(_energy_unit)] | None = None
    kev_per_channel: Annotated[float, Field(gt=0)] | None = None
    kev_offset: float | None = None
    weight_column: str | None = None
    position: Position | None = None
    radius: Angle | None = None
    tmin: Mjd | None = None
    tmax: Mjd | None = None
    zenith_max: Angle | None = None
    event_class: Annotated[int | str, BeforeValidator(_event_class)] | None = None
    gti: Annotated[GoodTimes, BeforeValidator(_good_times)] = True

    @model_validator(mode="after")
    def _ordered(self) -> Self:
        if self.tmin and self.tmax and self.tmax <= self.tmin:
            raise ValueError("tmax is not after tmin. Give the earlier date as tmin")
        return self

    @model_validator(mode="after")
    def _one_conversion(self) -> Self:
        if self.energy_unit and self.kev_per_channel:
            raise ValueError("energy_unit and kev_per_channel both convert energies. Keep one")
        if self.kev_offset is not None and not self.kev_per_channel:
            raise ValueError("kev_offset is half of a conversion. Give kev_per_channel too")
        return self

    @property
    def energy(self) -> EnergyColumn:
        channels = self.kev_per_channel, self.kev_offset
        return EnergyColumn(self.energy_column, self.energy_unit, *channels)


class Photons(PhotonChoice):
    file: Annotated[Inputs, Field(min_length=1)]
    ephemeris: Inputs = Field(default_factory=list)
    par_overrides: dict[str, str | None] = Field(default_factory=dict)
    spacecraft: Inputs = Field(default_factory=list)
    method: Method = "fast"

    @model_validator(mode="after")
    def _folding_needs_an_ephemeris(self) -> Self:
        unused = {"par_overrides", "spacecraft", "method"} & self.model_fields_set
        if unused and not self.ephemeris:
            raise ValueError(
                f"{min(unused)} is of use only with an ephemeris. Add one, or remove it"
            )
        if self.phase_column and self.ephemeris:
            raise ValueError("phase_column and ephemeris both give the phases. Keep one")
        return self

    @property
    def inputs(self) -> list[Input]:
        return [*self.file, *self.spacecraft, *self.ephemeris]
