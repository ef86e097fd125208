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

from twinbeam.data.folding import Method
from twinbeam.errors import nearest
from twinbeam.settings.types import Input, Inputs, OneInput, Position, Section, existing_file

CLASS_NAMES = (
    *("transient", "source", "clean", "ultraclean", "ultracleanveto", "sourceveto"),
    *("diffuse", "dataclean"),
)


def _mjd(value: float) -> float:
    if not 40_000 < value < 100_000:
        raise ValueError(
            f"{value:g} is not a date of the mission. Give it as an MJD, such as 55000"
        )
    return value


def _event_class(value: Any) -> Any:
    if type(value) is int or str(value).lower() in CLASS_NAMES:
        return value if type(value) is int else value.lower()
    raise ValueError(
        f"{value!r} is not an event class. {nearest(str(value), CLASS_NAMES)}"
        f"Give gtselect's number for it, or one of {', '.join(CLASS_NAMES)}"
    )


def _good_times(value: Any, info: ValidationInfo) -> Any:
    if isinstance(value, bool):
        return value
    if isinstance(value, str):
        return existing_file(Path(value), info)
    try:
        intervals = [(float(start), float(stop)) for start, stop in value]
    except (TypeError, ValueError):
        intervals = []
    if not intervals or any(_mjd(start) >= _mjd(stop) for start, stop in intervals):
        raise ValueError("cannot be read. Give true, false, a FITS file, or [[start, stop], ...]")
    return intervals


Mjd = Annotated[float, AfterValidator(_mjd)]
Angle = Annotated[float, Field(gt=0, le=180)]
GoodTimes = StrictBool | Path | list[tuple[float, float]]


class PhotonChoice(Section):
    """The keys that decide which photons are kept."""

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


class Photons(PhotonChoice):
    file: Annotated[Inputs, Field(min_length=1)]
    ephemeris: OneInput | None = None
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
        return self

    @property
    def inputs(self) -> list[Input]:
        return [*self.file, *self.spacecraft, *filter(None, [self.ephemeris])]
