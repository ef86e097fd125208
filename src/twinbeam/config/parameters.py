"""Parameters that a user gives: in a short YAML file, or as keywords in Python."""

import math
from collections.abc import Mapping
from dataclasses import replace
from typing import Annotated, Any, Self

import numpy as np
from pydantic import Field, model_validator

from twinbeam.config.types import Energy, Name, Section
from twinbeam.fit.limits import RANGES, THETA_A_RANGE_DEG
from twinbeam.model.equations import beam_counts
from twinbeam.model.form import DEGREES, Form
from twinbeam.model.parameters import ELLIPSE, MOVING_AXIS, BandParameters, Model

_PEAK_OVER_BACKGROUND, _PEAK_WITHOUT_BACKGROUND = 3, 1000
_TERMS = {"eta": range(1, 5), "index": range(4), "alpha": range(1, 3)}


def _within(name: str) -> Any:
    return Field(ge=RANGES[name][0], le=RANGES[name][1])


class GivenPair(Section):
    """The names are those of docs/model.md. Terms of a polynomial that are left out are 0."""

    rho: Annotated[float, _within("rho")]
    z: Annotated[float, _within("z")]
    t0: float
    theta_c_deg: Annotated[float, _within("theta_c_deg")]
    theta_q_deg: float
    gamma: Annotated[float, Field(ge=1, le=1e6)]
    sigma_ver: Annotated[float, _within("sigma_ver")] = 0.0
    ln_n0: float | None = None
    eta: Annotated[tuple[float, ...], Field(max_length=DEGREES["eta"])] = ()
    index: Annotated[tuple[float, ...], Field(max_length=DEGREES["index"] + 1)] = ()
    psi0_deg: Annotated[float, Field(gt=0)]
    alpha: Annotated[tuple[float, ...], Field(max_length=DEGREES["alpha"])] = ()
    sharpness: Annotated[float, _within("sharpness")]
    background: Annotated[float, Field(ge=0)] = 0.0
    ln_axis_ratio: float = 0.0
    ln_axis_ratio_slope: float = 0.0
    orientation_deg: float = 0.0
    theta_c_slope_deg: float = 0.0
    theta_q_slope_deg: float = 0.0
    own: tuple[float, ...] = ()

    @model_validator(mode="before")
    @classmethod
    def _known_keys(cls, values: Any) -> Any:
        """Single terms, such as `eta2`, join their polynomial first."""
        if isinstance(values, Mapping):
            values = dict(values)
            for name, orders in _TERMS.items():
                given = values.get(name, [])
                given = list(given) if isinstance(given, list | tuple) else [given]
                given += [0] * (len(orders) - len(given))
                values[name] = [values.pop(f"{name}{k}", v) for k, v in enumerate(given, orders[0])]
        return super()._known_keys(values)  # type: ignore[operator]

    def parameters(self, theta_a_deg: float, model: Model) -> BandParameters:
        """Without N0, the peak is three times the background, or 1000 counts if there is none."""
        fields = self.model_dump(include=set(GivenPair.model_fields))
        band = BandParameters.from_dict(fields | {"ln_n0": self.ln_n0 or 0.0})
        if self.ln_n0 is not None:
            return band
        peak = _PEAK_OVER_BACKGROUND * band.background or _PEAK_WITHOUT_BACKGROUND
        for _ in range(20):  # The rate may be beyond a float at first.
            with np.errstate(all="ignore"):
                rate = beam_counts(np.linspace(0, 1, 201), band, theta_a_deg, model, 8).sum(0).max()
            band = replace(band, ln_n0=band.ln_n0 + math.log(peak / np.clip(rate, 1e-300, 1e300)))
            if 1e-300 < rate < 1e300:
                break
        return band


class GivenBand(GivenPair):
    name: Name | None = None
    emin: Annotated[Energy, Field(ge=0)] | None = None
    emax: Annotated[Energy, Field(gt=0)] | None = None
    second_pair: GivenPair | None = None

    def parameters(self, theta_a_deg: float, model: Model) -> BandParameters:
        second = [self.second_pair.parameters(theta_a_deg, model)] if self.second_pair else []
        return BandParameters.of_pairs([super().parameters(theta_a_deg, model), *second])


class Given(Section):
    """A band's parameters may also stand beside `theta_a_deg`, and then hold for every band."""

    model: Model | None = None
    theta_a_deg: Annotated[float, Field(ge=THETA_A_RANGE_DEG[0], le=90)]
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
            bands = [{**common, **band} if isinstance(band, Mapping) else band for band in bands]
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
        elliptical, moving = (
            any(getattr(pair, name) for pair in pairs for name in names)
            for names in (ELLIPSE, MOVING_AXIS)
        )
        return Form(len(pairs) // len(self.bands), elliptical, moving)
