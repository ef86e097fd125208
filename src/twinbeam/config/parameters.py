"""Parameters that a user gives: in a short YAML file, or as keywords in Python."""

import math
from collections.abc import Mapping
from dataclasses import replace
from typing import TYPE_CHECKING, Annotated, Any, Self

import numpy as np
from pydantic import Field, create_model, model_validator

from twinbeam.config.types import Energy, Name, Section
from twinbeam.model.equations import beam_counts
from twinbeam.model.form import Form
from twinbeam.model.parameters import BandParameters, Model
from twinbeam.model.table import (
    ADDED,
    MOST_GAMMA,
    OF_A_BAND,
    OPTIONS,
    POLYNOMIALS,
    TABLE,
    fit_limits,
)

_PEAK_OVER_BACKGROUND, _PEAK_WITHOUT_BACKGROUND = 3, 1000


def _fields() -> dict[str, Any]:
    """Each parameter's type and default."""
    fields: dict[str, Any] = {}
    for row in OF_A_BAND:
        low, high = fit_limits(row.name)
        if row.group:
            fields[row.group] = tuple[float, ...], Field((), max_length=len(POLYNOMIALS[row.group]))
        else:
            fields[row.name] = (
                float,
                Field(... if row.default is None else row.default, ge=low, le=high),
            )
    fields["gamma"], fields["psi0_deg"] = (float, Field(ge=1, le=MOST_GAMMA)), (float, Field(gt=0))
    fields |= {"ln_n0": (float | None, None)} | {row.name: (float, row.default) for row in ADDED}
    return fields


class _Pair(Section):
    """The names are those of docs/model.md. Terms of a polynomial that are left out are 0."""

    own: tuple[float, ...] = ()

    @model_validator(mode="before")
    @classmethod
    def _known_keys(cls, values: Any) -> Any:
        """Single terms, such as `eta2`, join their polynomial first."""
        if isinstance(values, Mapping):
            values = dict(values)
            for name, terms in POLYNOMIALS.items():
                given = values.get(name, [])
                given = list(given) if isinstance(given, list | tuple) else [given]
                given += [0] * (len(terms) - len(given))
                values[name] = [*map(values.pop, terms, given), *given[len(terms) :]]
        return super()._known_keys(values)  # type: ignore[operator]

    def parameters(self, theta_a_deg: float, model: Model) -> BandParameters:
        """Without N0, the peak is three times the background, or 1000 counts if there is none."""
        fields = self.model_dump(include=set(GivenPair.model_fields))
        band = BandParameters.from_dict(fields | {"ln_n0": fields["ln_n0"] or 0.0})
        if fields["ln_n0"] is not None:
            return band
        peak = _PEAK_OVER_BACKGROUND * band.background or _PEAK_WITHOUT_BACKGROUND
        for _ in range(20):  # The rate may be beyond a float at first.
            with np.errstate(all="ignore"):
                rate = beam_counts(np.linspace(0, 1, 201), band, theta_a_deg, model, 8).sum(0).max()
            band = replace(band, ln_n0=band.ln_n0 + math.log(peak / np.clip(rate, 1e-300, 1e300)))
            if 1e-300 < rate < 1e300:
                break
        return band


if TYPE_CHECKING:
    GivenPair = _Pair
else:
    GivenPair = create_model("GivenPair", __base__=_Pair, **_fields())


class GivenBand(GivenPair):
    name: Name | None = None
    emin: Annotated[Energy, Field(ge=0)] | None = None
    emax: Annotated[Energy, Field(gt=0)] | None = None
    second_pair: GivenPair | None = None

    def parameters(self, theta_a_deg: float, model: Model) -> BandParameters:
        second = [self.second_pair.parameters(theta_a_deg, model)] if self.second_pair else []
        return BandParameters.of_pairs([super().parameters(theta_a_deg, model), *second])


def _with_common(band: Mapping[str, Any], common: Mapping[str, Any]) -> dict[str, Any]:
    """A term that the band lists in its polynomial is its own, however the common one is given."""
    listed = set()
    for name in POLYNOMIALS.keys() & band.keys():
        count = len(band[name]) if isinstance(band[name], list | tuple) else 1
        listed |= set(POLYNOMIALS[name][:count])
    return {key: value for key, value in common.items() if key not in listed} | dict(band)


class Given(Section):
    """A band's parameters may also stand beside `theta_a_deg`, and then hold for every band."""

    model: Model | None = None
    theta_a_deg: Annotated[float, Field(ge=TABLE["theta_a_deg"].limits[0], le=90)]
    bands: Annotated[list[GivenBand], Field(min_length=1)]

    @model_validator(mode="before")
    @classmethod
    def _known_keys(cls, values: Any) -> Any:
        if not isinstance(values, Mapping):
            return values
        own = {key: value for key, value in values.items() if key in cls.model_fields}
        common = {key: value for key, value in values.items() if key not in own}
        bands = own.get("bands") or [{}]
        if isinstance(bands, Mapping):
            bands = [{"name": k, **v} if isinstance(v, Mapping) else v for k, v in bands.items()]
        if isinstance(bands, list | tuple):
            bands = [_with_common(b, common) if isinstance(b, Mapping) else b for b in bands]
        return own | {"bands": bands}

    @model_validator(mode="after")
    def _alike(self) -> Self:
        if len({band.second_pair is None for band in self.bands}) > 1:
            raise ValueError("only some bands have a second_pair. Give it for all, or for none")
        return self

    @property
    def form(self) -> Form:
        """The smallest that has all the parameters given."""
        pairs = [pair for band in self.bands for pair in (band, band.second_pair) if pair]
        used = {row.group for row in ADDED for p in pairs if getattr(p, row.name) != row.default}
        options: dict[str, Any] = {key: key in used for key in OPTIONS}
        return Form(len(pairs) // len(self.bands), **options)
