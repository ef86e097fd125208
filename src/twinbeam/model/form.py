"""Which variant of the model is fitted: what is added to the paper's, and what is taken away."""

from dataclasses import dataclass, field, replace
from typing import Any, ClassVar, Self

from twinbeam.model.parameters import Model
from twinbeam.model.table import ADDED, GEOMETRY, OF_A_BAND, OPTIONS, POLYNOMIALS, TABLE
from twinbeam.model.user_shapes import OWN_SHAPES, own_ranges

DEGREES = {name: int(terms[-1][-1]) for name, terms in POLYNOMIALS.items()}
"""Of the paper's polynomials in ln ε."""
SITE_AND_AXIS = ("rho", "z", "t0", "theta_c_deg", "theta_q_deg")
_ADDED = tuple(row.name for row in ADDED)
FIXABLE = (
    *(name for name in ("theta_a_deg", *GEOMETRY) if name != "t0"),
    *("sharpness", "index", "background", "ln_axis_ratio_slope", "orientation_deg"),
)
SHAREABLE = (*GEOMETRY, "sharpness", *DEGREES, *_ADDED)
OF_ALL_PAIRS = ("theta_a_deg", "background")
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
    flow: bool = False

    __pydantic_config__: ClassVar = {"extra": "forbid"}  # An unknown key is another model.

    @property
    def is_extended(self) -> bool:
        return self != self.unextended

    @property
    def unextended(self) -> Self:
        """The model that this one contains."""
        fixed = {k: v for k, v in self.fixed.items() if k not in _ADDED}
        shared = tuple(name for name in self.shared if name not in _ADDED)
        return type(self)(degrees=self.degrees, fixed=fixed, shared=shared)

    @property
    def added(self) -> tuple[str, ...]:
        """The parameters that its extensions add to each pair."""
        return tuple(row.name for row in ADDED if getattr(self, row.group))

    @property
    def unshared(self) -> Self:
        return replace(self, shared=())

    @property
    def names_the_beams(self) -> bool:
        """Whether exchanging beams or pairs within one band could break its limits."""
        return bool(self.shared) or self.fixes_a_side

    @property
    def fixes_a_side(self) -> bool:
        """Whether it fixes a value that changes when the beams exchange names."""
        return any(name in TABLE and TABLE[name].mirror is not None for name in self.fixed)

    def constants(self, model: Model) -> dict[str, float]:
        """The values of those of the table's parameters that are not fitted."""
        values = {row.name: row.default or 0.0 for row in ADDED if row.name not in self.added}
        for name, degree in (
            self.degrees | ({"index": 0} if "index" in self.fixed else {})
        ).items():
            values |= {f"{name}{k}": 0.0 for k in range(degree + 1, DEGREES[name] + 1)}
        values |= {"index0" if name == "index" else name: v for name, v in self.fixed.items()}
        return values | ({"sharpness": 1.0} if model in OWN_SHAPES else {})

    def fitted(self, model: Model) -> list[str]:
        """The names of a pair's free parameters, ΘA and the background among them."""
        names = ("theta_a_deg", *(row.name for row in OF_A_BAND), *_ADDED, *own_ranges(model))
        constants = self.constants(model)
        return [name for name in names if name not in constants]

    @property
    def common(self) -> list[str]:
        """The names of the parameters that are equal in all bands. `alpha` brings Ψ0 along."""
        terms = POLYNOMIALS | {"alpha": ("psi0_deg", *POLYNOMIALS["alpha"])}
        return ["theta_a_deg", *(term for k in self.shared for term in terms.get(k, (k,)))]

    def parameters(self, model: Model, bands: int) -> int:
        """How many are free, ΘA among them."""
        common, total = self.common, 0
        for name in self.fitted(model):
            total += (1 if name in common else bands) * (1 if name in OF_ALL_PAIRS else self.pairs)
        return total

    @property
    def rung(self) -> str | None:
        """Its name in `LADDER`, if it is there."""
        return next((name for name, form in LADDER.items() if form == self), None)

    def __str__(self) -> str:
        if self == FOUR_BEAM:
            return "the four-beam model"
        parts = ["two pairs"] if self.pairs > 1 else []
        parts += [key.replace("_", " ") for key in OPTIONS if getattr(self, key)]
        parts += [f"{name} of degree {degree}" for name, degree in self.degrees.items()]
        parts += [f"{name} = {value:g}" for name, value in self.fixed.items()]
        if self.shared:
            parts.append(f"shared {' '.join(self.shared)}")
        return ", ".join(parts) or "the paper's model"


PAPERS = Form()
SIMPLE_PAIRS = Form(pairs=2, fixed={"sigma_ver": 0.0}, shared=SITE_AND_AXIS)
"""The paper's section 5.3: sites without extent, whose places and axes all bands share."""
FOUR_BEAM = Form(
    pairs=2,
    flow=True,
    degrees={"eta": 1, "alpha": 0},
    fixed={"sigma_ver": 0.0, "index": 0.0},
    shared=(*SITE_AND_AXIS, "gamma", *OPTIONS["flow"]),
)
"""The model of Yeung & Saito (2026), arXiv:2604.28000."""
NAMED_PAIRS = {"simple": SIMPLE_PAIRS, "four_beam": FOUR_BEAM}
"""What the key `pairs` may be, besides a number."""
EXTENSIONS = {
    "second_pair": Form(pairs=2),
    "simple_pair": SIMPLE_PAIRS,
    **{key: Form(**dict[str, Any]({key: True})) for key in OPTIONS},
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
