"""The `fit` section of a config: how hard to search, and for which form of the model."""

from collections.abc import Iterable
from dataclasses import replace
from typing import Annotated, Any, Literal, Self

from pydantic import Field, model_validator

from twinbeam.config.constraints import Constraint
from twinbeam.config.types import Section
from twinbeam.errors import InputError, nearest
from twinbeam.fit.effort import EffortName
from twinbeam.model.form import DEGREES, FIXABLE, LADDER, NAMED_PAIRS, SHAREABLE, SHARED_WITH, Form
from twinbeam.model.table import OPTIONS, fit_limits

Seed = Annotated[int, Field(ge=0)]
_OF_THE_SEARCH = {"effort", "seed", "sampler"}


class FitSettings(Section):
    effort: EffortName = "standard"
    seed: Seed = 0
    sampler: Literal["twinbeam", "dynesty"] = "twinbeam"
    pairs: Literal[1, 2, "simple", "four_beam"] = 1
    elliptical: bool = False
    moving_axis: bool = False
    flow: bool = False
    complexity: Literal["paper", "moderate", "simple", "bare", "auto"] = "paper"
    degrees: dict[str, int] = Field(default_factory=dict)
    fixed: dict[str, float] = Field(default_factory=dict)
    shared: tuple[str, ...] = ()

    @model_validator(mode="after")
    def _makes_a_form(self) -> Self:
        for key, known in (("degrees", DEGREES), ("fixed", FIXABLE), ("shared", SHAREABLE)):
            if unknown := [name for name in getattr(self, key) if name not in known]:
                remedy = f"{nearest(unknown[0], known)}Give any of {', '.join(known)}"
                raise ValueError(f"{key} cannot take {unknown[0]!r}. {remedy}")
        for name, degree in self.degrees.items():
            if not 0 <= degree <= DEGREES[name]:
                raise ValueError(f"{name} has no degree {degree}. Give 0 to {DEGREES[name]}")
        for name, value in self.fixed.items():
            # An ellipse whose slope is fixed elsewhere would not contain the circle.
            least, most = (0, 0) if name == "ln_axis_ratio_slope" else fit_limits(name)
            if not least <= value <= most:
                raise ValueError(
                    f"{name} is never fitted there. Fix it within {least:g} to {most:g}"
                )
        form = self._form()
        for name in (*self.fixed, *self.shared):
            for key, names in OPTIONS.items():
                if name in names and not getattr(form, key):
                    raise ValueError(f"{name} is not in this model. Set {key}, or leave it out")
        for name, other in SHARED_WITH.items():
            if name in form.shared and other not in (*form.shared, *form.fixed):
                raise ValueError(f"{name} can be shared only with {other}. Share that too")
        if self.complexity == "auto" and form != Form():
            raise ValueError("complexity auto chooses the whole form. Leave its other keys out")
        return self

    def _form(self) -> Form:
        rung = LADDER.get(self.complexity, Form())
        named = NAMED_PAIRS.get(str(self.pairs), Form())
        degrees = rung.degrees | named.degrees | self.degrees
        return Form(
            pairs=1 if self.pairs == 1 else 2,
            **{key: getattr(self, key) or getattr(named, key) for key in OPTIONS},
            degrees={k: v for k, v in degrees.items() if v < DEGREES[k]},
            fixed=rung.fixed | named.fixed | self.fixed,
            shared=tuple(name for name in SHAREABLE if name in named.shared + self.shared),
        )

    @property
    def form(self) -> Form | Literal["auto"]:
        return "auto" if self.complexity == "auto" else self._form()

    def form_from(self, start: Form) -> Form | Literal["auto"]:
        """For a fit from a start, whose pairs and extensions stay unless these keys add to them."""
        if (form := self.form) == "auto":
            return form
        if not self.model_fields_set - _OF_THE_SEARCH:
            return start
        added = {key: getattr(form, key) or getattr(start, key) for key in OPTIONS}
        return replace(form, pairs=max(form.pairs, start.pairs), **added)

    def under(self, constraints: Iterable[Constraint]) -> Self:
        """The counts may not choose a form that fixes a parameter outside its limits."""
        if self.form == "auto" and any(c.contradicted_by(*LADDER.values()) for c in constraints):
            return self.model_copy(update={"complexity": "paper"})
        return self

    def pairs_alone(self, source: str) -> int:
        """For the physical solution, whose priors take the place of the other keys of the form."""
        if others := self.model_fields_set - _OF_THE_SEARCH - {"pairs"}:
            remedy = "Leave it out, and change the priors instead"
            raise InputError(source, f"takes no {min(others)}", remedy)
        if isinstance(self.pairs, str):
            raise InputError(source, f"takes no {self.pairs} pairs", "Give 1 or 2 pairs")
        return self.pairs

    def search(self) -> dict[str, Any]:
        return {"effort": self.effort, "seed": self.seed}

    def sampling(self) -> dict[str, Any]:
        """For the physical solution."""
        return self.search() | {"sampler": self.sampler}
