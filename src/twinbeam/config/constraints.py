"""The `constraints` section of a pulsar's config: limits or fixed values for any parameter."""

import math
from collections.abc import Sequence
from typing import TYPE_CHECKING, Annotated, Any, Self

from pydantic import BeforeValidator, Field, create_model, model_validator

from twinbeam.config.types import Section
from twinbeam.model.form import Form
from twinbeam.model.table import OF_A_BAND, TABLE, fit_limits

_ALLOWED = {
    "theta_a_deg": (0.0, 90.0),
    "t0": (-1.0, 2.0),
    "theta_q_deg": (-360.0, 720.0),
    "psi0_deg": (1e-100, math.inf),
}


def _ends(value: Any) -> Any:
    if isinstance(value, list | tuple) and len(value) != 2:
        raise ValueError("cannot be read. Give one number to fix it, or [lowest, highest]")
    return value if isinstance(value, list | tuple) else (value, value)


_Ends = tuple[float, float]
Limit = Annotated[_Ends, BeforeValidator(_ends, json_schema_input_type=float | _Ends)] | None


class _Limits(Section):
    def given(self) -> dict[str, _Ends]:
        return {name: ends for name, ends in self if isinstance(ends, tuple)}

    @model_validator(mode="after")
    def _within_the_fits_own(self) -> Self:
        for name, (low, high) in self.given().items():
            least, most = _ALLOWED.get(name, fit_limits(name))
            if high < low:
                raise ValueError(f"{name} has its ends reversed. Give [lowest, highest]")
            if low < least or high > most:
                raise ValueError(
                    f"{name} goes beyond what is fitted. Keep it within {least:g} to {most:g}"
                )
        return self


if TYPE_CHECKING:
    BandLimits = _Limits
else:
    BandLimits = create_model(
        "BandLimits", __base__=_Limits, **{row.name: (Limit, None) for row in OF_A_BAND}
    )


class Constraint(BandLimits):
    """Its limits hold in every band, unless that band has its own under `bands`."""

    theta_a_deg: Limit = None
    bands: dict[str, BandLimits] = Field(default_factory=dict)

    @model_validator(mode="after")
    def _limits_something(self) -> Self:
        if not (self.given() or any(own.given() for own in self.bands.values())):
            raise ValueError("limits nothing. Give a parameter, as in theta_a_deg: [61, 63]")
        least, most = TABLE["theta_a_deg"].limits
        if self.theta_a_deg and (self.theta_a_deg[1] < least or self.theta_a_deg[0] > most):
            raise ValueError(f"theta_a_deg is never fitted there. Reach into {least:g} to {most:g}")
        return self

    def require_suitable(self, form: Form) -> None:
        own = self.bands or set(self.given()) != {"theta_a_deg"}
        if form.shared or (form.pairs > 1 and own):
            raise ValueError(
                "constraints cannot go with shared parameters, and with two pairs only on"
                " theta_a_deg. Use fixed under fit, or remove them"
            )
        if self.theta_a_deg and "theta_a_deg" in form.fixed:
            raise ValueError("theta_a_deg is both fixed and constrained. Remove one of the two")
        if names := self.contradicted_by(form):
            raise ValueError(
                f"{min(names)} is both fixed and constrained to other values. Remove one of the two"
            )

    def contradicted_by(self, *forms: Form) -> set[str]:
        return {
            name
            for limits in (self, *self.bands.values())
            for name, (low, high) in limits.given().items()
            for form in forms
            if not low <= form.constants("plsec").get(name, low) <= high
        }

    def spelt_out(self, name: str, bands: Sequence[str]) -> dict[str, Any]:
        """In the form that `twinbeam.inference.constraints.record.Constraint.from_dict` takes."""
        shared = self.given()
        view = shared.pop("theta_a_deg", None)
        each = [shared | self.bands.get(band, BandLimits()).given() for band in bands]
        return {"name": name, "theta_a_deg": view, "bands": each}
