"""The `fit` section of a config: how hard to search, and for which form of the model."""

import math
from dataclasses import replace
from typing import Annotated, Any, Literal, Self

from pydantic import Field, model_validator

from twinbeam.config.types import Section
from twinbeam.errors import InputError, nearest
from twinbeam.fit.effort import EffortName
from twinbeam.fit.limits import RANGES, THETA_A_RANGE_DEG
from twinbeam.model.form import DEGREES, FIXABLE, LADDER, SHAREABLE, SHARED_WITH, SIMPLE_PAIRS, Form
from twinbeam.model.parameters import ELLIPSE, MOVING_AXIS

Seed = Annotated[int, Field(ge=0)]
_ALLOWED = RANGES | {
    "theta_a_deg": THETA_A_RANGE_DEG,
    "background": (0.0, math.inf),
    "ln_axis_ratio_slope": (0.0, 0.0),
}
"""An ellipse whose slope is fixed elsewhere would not contain the circle."""


class FitSettings(Section):
    effort: EffortName = "standard"
    seed: Seed = 0
    pairs: Literal[1, 2, "simple"] = 1
    elliptical: bool = False
    moving_axis: bool = False
    complexity: Literal["paper", "moderate", "simple", "bare", "auto"] = "paper"
    degrees: dict[str, int] = Field(default_factory=dict)
    fixed: dict[str, float] = Field(default_factory=dict)
    shared: tuple[str, ...] = ()

    @model_validator(mode="after")
    def _makes_a_form(self) -> Self:
        for key, known in (("degrees", DEGREES), ("fixed", FIXABLE), ("shared", SHAREABLE)):
            for name in (name for name in getattr(self, key) if name not in known):
                remedy = f"{nearest(name, known)}Give any of {', '.join(known)}"
                raise ValueError(f"{key} cannot take {name!r}. {remedy}")
        for name, degree in self.degrees.items():
            if not 0 <= degree <= DEGREES[name]:
                raise ValueError(f"{name} has no degree {degree}. Give 0 to {DEGREES[name]}")
        for name, value in self.fixed.items():
            least, most = _ALLOWED.get(name, (-math.inf, math.inf))
            if not least <= value <= most:
                raise ValueError(
                    f"{name} is never fitted there. Fix it within {least:g} to {most:g}"
                )
        for name in (*self.fixed, *self.shared):
            for key, names in (("elliptical", ELLIPSE), ("moving_axis", MOVING_AXIS)):
                if name in names and not getattr(self, key):
                    raise ValueError(f"{name} is not in this model. Set {key}, or leave it out")
        form = self._form()
        for name, other in SHARED_WITH.items():
            if name in form.shared and other not in (*form.shared, *form.fixed):
                raise ValueError(f"{name} can be shared only with {other}. Share that too")
        if self.complexity == "auto" and form != Form():
            raise ValueError("complexity auto chooses the whole form. Leave its other keys out")
        return self

    def _form(self) -> Form:
        rung = LADDER.get(self.complexity, Form())
        simple = SIMPLE_PAIRS if self.pairs == "simple" else Form()
        return Form(
            pairs=1 if self.pairs == 1 else 2,
            elliptical=self.elliptical,
            moving_axis=self.moving_axis,
            degrees={k: v for k, v in (rung.degrees | self.degrees).items() if v < DEGREES[k]},
            fixed=rung.fixed | simple.fixed | self.fixed,
            shared=tuple(name for name in SHAREABLE if name in simple.shared + self.shared),
        )

    @property
    def form(self) -> Form | Literal["auto"]:
        return "auto" if self.complexity == "auto" else self._form()

    def form_from(self, start: Form) -> Form | Literal["auto"]:
        """For a fit from a start, whose pairs and extensions stay unless these keys add to them."""
        if (form := self.form) == "auto":
            return form
        if not self.model_fields_set - {"effort", "seed"}:
            return start
        return replace(
            form,
            pairs=max(form.pairs, start.pairs),
            elliptical=form.elliptical or start.elliptical,
            moving_axis=form.moving_axis or start.moving_axis,
        )

    def pairs_alone(self, source: str) -> int:
        """For the physical solution, whose priors take the place of the other keys of the form."""
        for key in sorted(self.model_fields_set - {"effort", "seed", "pairs"}):
            raise InputError(
                source, f"takes no {key}", "Leave it out, and change the priors instead"
            )
        if self.pairs == "simple":
            raise InputError(source, "takes no simple pairs", "Give 1 or 2 pairs")
        return self.pairs

    def search(self) -> dict[str, Any]:
        return {"effort": self.effort, "seed": self.seed}
