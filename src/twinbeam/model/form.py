"""Which variant of the model is fitted: what is added to the paper's, and what is taken away."""

from dataclasses import dataclass, field, replace
from typing import ClassVar, Self

from twinbeam.model.parameters import ELLIPSE, MOVING_AXIS, Model
from twinbeam.model.user_shapes import OWN_SHAPES

DEGREES = {"eta": 4, "index": 3, "alpha": 2}
"""Of the paper's polynomials in ln ε."""
SITE_AND_AXIS = ("rho", "z", "t0", "theta_c_deg", "theta_q_deg")
_ENERGY = ("gamma", "sigma_ver", "sharpness")
_ANGLES = ("theta_a_deg", "theta_c_deg", "theta_q_deg")
FIXABLE = ("rho", "z", *_ANGLES, *_ENERGY, "index", "background", *ELLIPSE[1:])
SHAREABLE = (*SITE_AND_AXIS, *_ENERGY, *DEGREES, *ELLIPSE, *MOVING_AXIS)
SHARED_WITH = {"t0": "rho", **dict.fromkeys(DEGREES, "gamma")}
"""The fitter's own parameter for each of these depends on the other too."""


@dataclass(frozen=True)
class Form:
    pairs: int = 1
    elliptical: bool = False
    moving_axis: bool = False
    degrees: dict[str, int] = field(default_factory=dict)
    """Of the polynomials that end early."""
    fixed: dict[str, float] = field(default_factory=dict)
    """In every band and pair. `index` fixes the whole polynomial at a constant."""
    shared: tuple[str, ...] = ()
    """Equal in all bands."""

    __pydantic_config__: ClassVar = {"extra": "forbid"}  # An unknown key is another model.

    @property
    def is_extended(self) -> bool:
        return self != self.unextended

    @property
    def unextended(self) -> Self:
        """The model that this one contains."""
        fixed = {k: v for k, v in self.fixed.items() if k not in ELLIPSE}
        shared = tuple(name for name in self.shared if name not in ELLIPSE + MOVING_AXIS)
        return type(self)(degrees=self.degrees, fixed=fixed, shared=shared)

    @property
    def added(self) -> tuple[str, ...]:
        """The parameters that its extensions add to each pair."""
        return ELLIPSE * self.elliptical + MOVING_AXIS * self.moving_axis

    @property
    def unshared(self) -> Self:
        return replace(self, shared=())

    @property
    def names_the_beams(self) -> bool:
        """Whether exchanging beams or pairs within one band could break its limits."""
        turned = {"z", "theta_c_deg", "orientation_deg"}
        return bool(self.shared or turned & set(self.fixed))

    def is_wide(self, model: Model) -> bool:
        """Whether a pair has parameters beyond the paper's."""
        return self.elliptical or self.moving_axis or model in OWN_SHAPES

    def parameters(self, model: Model, bands: int) -> int:
        """How many are free, ΘA among them."""
        degrees = DEGREES | self.degrees
        sizes = dict.fromkeys((*SITE_AND_AXIS, *_ENERGY, "ln_n0"), 1)
        sizes |= {name: degree + (name != "eta") for name, degree in degrees.items()}
        sizes |= dict.fromkeys(self.added, 1)
        if model in OWN_SHAPES:
            sizes |= {"sharpness": 0, "own": len(OWN_SHAPES[model].ranges)}
        free = (
            n * (1 if k in self.shared else bands) for k, n in sizes.items() if k not in self.fixed
        )
        once = bands * ("background" not in self.fixed) + ("theta_a_deg" not in self.fixed)
        return self.pairs * sum(free) + once

    @property
    def rung(self) -> str | None:
        """Its name in `LADDER`, if it is there."""
        return next((name for name, form in LADDER.items() if form == self), None)

    def __str__(self) -> str:
        parts = ["two pairs"] * (self.pairs > 1) + ["elliptical"] * self.elliptical
        parts += ["moving axis"] * self.moving_axis
        parts += [f"{name} of degree {degree}" for name, degree in self.degrees.items()]
        parts += [f"{name} = {value:g}" for name, value in self.fixed.items()]
        parts += [f"shared {' '.join(self.shared)}"] * bool(self.shared)
        return ", ".join(parts) or "the paper's model"


PAPERS = Form()
SIMPLE_PAIRS = Form(pairs=2, fixed={"sigma_ver": 0.0}, shared=SITE_AND_AXIS)
"""The paper's section 5.3: sites without extent, whose places and axes all bands share."""
EXTENSIONS = {
    "second_pair": Form(pairs=2),
    "simple_pair": SIMPLE_PAIRS,
    "elliptical": Form(elliptical=True),
    "moving_axis": Form(moving_axis=True),
}
LADDER = {
    # Without any dependence on ε, γ has no effect.
    "bare": Form(
        degrees={"eta": 0, "index": 0, "alpha": 0},
        fixed={"sigma_ver": 0.0, "gamma": 2.0, "sharpness": 2.0},
    ),
    "simple": Form(degrees={"eta": 1, "index": 0, "alpha": 0}, fixed={"sigma_ver": 0.0}),
    "moderate": Form(degrees={"eta": 2, "index": 1, "alpha": 1}),
    "paper": PAPERS,
}
"""The reduced models. Each contains the one before."""
