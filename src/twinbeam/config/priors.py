"""The `priors` section of a config: changes to the priors of the physical solution."""

import math
import warnings
from collections.abc import Mapping
from typing import TYPE_CHECKING, Annotated, Any, Literal

from pydantic import Field, create_model, model_validator

from twinbeam.config.types import Section
from twinbeam.model.priors import CONSTANTS, DEFAULTS, RANGES, Priors
from twinbeam.model.table import Normal

_MeanAndDeviation = tuple[float, Annotated[float, Field(gt=0)]]
_NARROWEST, _LARGEST = 1e-6, 1e6


class _Common(Section):
    widths: Annotated[float, Field(ge=0.1, le=10)] = Priors.widths
    band_correlation: Annotated[float, Field(ge=0, le=0.999)] = Priors.band_correlation
    error_length: Annotated[float, Field(ge=0.01, le=1)] = Priors.error_length
    band_error: Annotated[float, Field(ge=0, le=10)] = Priors.band_error
    falling: bool = Priors.falling
    theta_a_deg: _MeanAndDeviation | Literal["outside"] | None = None

    @model_validator(mode="before")
    @classmethod
    def _normals(cls, values: Any) -> Any:
        if not isinstance(values, Mapping):
            return values
        return dict(values) | {
            name: _normal(name, given)
            for name, given in values.items()
            if name in DEFAULTS
            and given is not None
            and (name, given) != ("theta_a_deg", "outside")
        }


def _normal(name: str, given: Any) -> tuple[float, float]:
    try:
        mean, deviation = map(float, given if isinstance(given, list | tuple) else ())
    except (TypeError, ValueError):
        mean = deviation = math.nan
    if not deviation > 0:
        remedy = "Give its mean and a deviation above 0, as in [63, 2]"
        raise ValueError(f"{name} is not a normal prior. {remedy}")
    narrowest = _NARROWEST if name in RANGES else 0
    if not narrowest <= deviation <= _LARGEST:
        remedy = f"Give {narrowest:g} to {_LARGEST:g}"
        raise ValueError(f"{name} has a deviation of {deviation:g}. {remedy}")
    low, high = _range_of_mean(name)
    if name == "theta_a_deg" and 90 <= mean <= 180:
        mean = _folded(mean, deviation, high)
    slack = deviation if name in RANGES else 0
    if not low - slack <= mean <= high + slack:
        hint = ""
        if "ln_" in name and mean > 0:
            hint = f"This key takes natural logarithms, and ln {mean:g} is {math.log(mean):.2f}. "
        raise ValueError(f"{name} cannot be {mean:g}. {hint}Give {low:.3g} to {high:.3g}")
    return mean, deviation


def _range_of_mean(name: str) -> tuple[float, float]:
    if name in RANGES and name != "theta_q_deg":
        return RANGES[name]
    if "ln_" in name and (default := DEFAULTS[name]):
        return -_LARGEST, default.mean + math.log(100)
    return -_LARGEST, _LARGEST


def _folded(theta_a_deg: float, deviation: float, highest: float) -> float:
    """The model looks the same from the north and from the south."""
    folded = 180 - theta_a_deg
    if folded - deviation > highest:
        folded = highest
    if folded != theta_a_deg:
        reason = f"the model is symmetric about 90 deg, and is fitted up to {highest:g}"
        words = f"the prior's theta_a_deg of {theta_a_deg:g} is taken as {folded:g}: {reason}"
        warnings.warn(words, stacklevel=1)
    return folded


_OTHERS: dict[str, Any] = {
    name: (_MeanAndDeviation | None, None) for name in DEFAULTS if name != "theta_a_deg"
}
if TYPE_CHECKING:
    PriorSettings = _Common
else:
    PriorSettings = create_model("PriorSettings", __base__=_Common, **_OTHERS)


def as_priors(given: Mapping[str, Any]) -> Priors:
    """From a checked section, with any outside angle already looked up."""
    changed = {name: Normal(*given[name]) for name in DEFAULTS if given.get(name)}
    return Priors(changed, **{name: given[name] for name in CONSTANTS if name in given})


def with_priors(settings: Mapping[str, Any]) -> dict[str, Any]:
    """The keywords of `fit_physical`, from a job's, which hold the priors as the config does."""
    return {**settings, "priors": as_priors(settings["priors"])}
