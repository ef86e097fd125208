"""The `priors` section of a config: changes to the priors of the physical solution."""

from collections.abc import Mapping
from typing import TYPE_CHECKING, Annotated, Any, Literal

from pydantic import Field, create_model, model_validator

from twinbeam.config.types import Section
from twinbeam.model.priors import CONSTANTS, DEFAULTS, RANGES, Priors
from twinbeam.model.table import Normal

_MeanAndDeviation = tuple[float, Annotated[float, Field(gt=0)]]


class _Common(Section):
    widths: Annotated[float, Field(ge=0.1, le=10)] = Priors.widths
    band_correlation: Annotated[float, Field(ge=0, le=0.999)] = Priors.band_correlation
    error_length: Annotated[float, Field(ge=0.01, le=1)] = Priors.error_length
    band_error: Annotated[float, Field(ge=0, le=10)] = Priors.band_error
    falling: bool = Priors.falling
    theta_a_deg: _MeanAndDeviation | Literal["outside"] | None = None

    @model_validator(mode="before")
    @classmethod
    def _pairs_of_numbers(cls, values: Any) -> Any:
        if not isinstance(values, Mapping):
            return values
        for name, given in values.items():
            if name not in DEFAULTS or given is None or (name, given) == ("theta_a_deg", "outside"):
                continue
            pair = isinstance(given, list | tuple) and len(given) == 2
            if not (pair and all(isinstance(v, int | float) for v in given) and given[1] > 0):
                raise ValueError(
                    f"{name} is not a normal prior. Give its mean and a deviation above 0, as in"
                    " [63, 2]"
                )
            low, high = RANGES.get(name, (given[0], given[0]))
            if name != "theta_q_deg" and not low - given[1] <= given[0] <= high + given[1]:
                raise ValueError(f"{name} cannot be {given[0]}. Give {low:.3g} to {high:.3g}")
        return values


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
