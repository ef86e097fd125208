"""The priors of the physical solution. docs/physical.md gives the reason for each."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

import numpy as np

from twinbeam.model.equations import Array


class Normal(NamedTuple):
    mean: float
    sd: float


DEFAULTS: dict[str, Normal | None] = {
    "theta_a_deg": None,
    "theta_c_deg": None,
    "theta_q_deg": Normal(90, 35),
    "speed": None,
    "ln_rho": Normal(0, 0.5),
    "z": Normal(0, 1),
    "ln_sigma_ver": Normal(math.log(0.15), 0.7),
    "ln_model_error": Normal(math.log(0.12), 0.5),
    "eta1": Normal(-3, 5),
    "eta2": Normal(0, 2),
    "eta3": Normal(0, 0.6),
    "eta4": Normal(0, 0.2),
    "index0": Normal(-2, 2.5),
    "index1": Normal(0, 2),
    "index2": Normal(0, 0.6),
    "index3": Normal(0, 0.2),
    "ln_psi0_deg": Normal(math.log(70), 0.4),
    "alpha1": Normal(0, 0.3),
    "alpha2": Normal(0, 0.1),
    "ln_sharpness": Normal(math.log(5), 0.9),
    "mlp_index0": Normal(2.5, 2),
    "mlp_ln_psi0_deg": Normal(math.log(24), 0.6),
    "mlp_ln_sharpness": Normal(-0.2, 0.55),
}
"""None is no knowledge: uniform, or isotropic for a direction. A normal multiplies that."""

RANGES = {
    "theta_a_deg": (1.0, 89.5),
    "theta_c_deg": (0.3, 179.7),
    "theta_q_deg": (-90.0, 270.0),
    "speed": (0.02, 0.9999),
    "ln_rho": (-5.0, math.log(3)),
    "z": (0.0, 3.0),
    "ln_sigma_ver": (-9.0, math.log(1.5)),
    "ln_model_error": (-9.0, 0.5),
}
"""Of the parameters that all bands share. z ≥ 0 removes the symmetry of exchanging the beams."""
CONSTANTS = ("widths", "band_correlation", "error_length", "band_error")
"""The fields of `Priors` that are single numbers."""
_ISOTROPIC = ("theta_a_deg", "theta_c_deg")


@dataclass(frozen=True)
class Marginal:
    """The prior of one shared parameter."""

    name: str
    normal: Normal | None

    @property
    def range(self) -> tuple[float, float]:
        if self.name == "theta_q_deg" and self.normal:
            return self.normal.mean - 180, self.normal.mean + 180
        return RANGES[self.name]

    def _ln_shape(self, values: Array) -> Array:
        (low, high), ln_shape = self.range, np.zeros(np.shape(values))
        if self.name in _ISOTROPIC:
            ln_shape += np.log(np.sin(np.radians(np.clip(values, low, high))))
        if self.normal:
            ln_shape -= ((values - self.normal.mean) / self.normal.sd) ** 2 / 2
        return np.where((low <= values) & (values <= high), ln_shape, -np.inf)

    @cached_property
    def _cumulative(self) -> tuple[Array, Array]:
        low, high = self.range
        if self.normal:
            mean, sd = self.normal
            low, high = max(low, mean - 8 * sd), min(high, mean + 8 * sd)
        grid = np.linspace(low, high, 2001)
        shape = np.exp(self._ln_shape(grid))
        return grid, np.append(0, np.cumsum((shape[1:] + shape[:-1]) / 2 * np.diff(grid)))

    def ln_density(self, values: Array) -> Array:
        return self._ln_shape(values) - math.log(self._cumulative[1][-1])

    def quantile(self, levels: Array) -> Array:
        grid, area = self._cumulative
        return np.asarray(np.interp(levels, area / area[-1], grid))


@dataclass(frozen=True)
class Priors:
    changed: Mapping[str, Normal] = field(default_factory=dict)
    widths: float = 1.0
    """Multiplies the width of each default prior but that of the model's error."""
    band_correlation: float = 0.95
    """Of each parameter of the beam's shape, between any two bands."""
    error_length: float = 0.2
    """In turns: the model's error is correlated by 1/e between phases this far apart."""
    band_error: float = 0.1
    """The error of each band alone in a fiftieth of a turn, over that which the bands share."""

    def normal(self, name: str) -> Normal | None:
        if name in self.changed or not (default := DEFAULTS[name]):
            return self.changed.get(name)
        return Normal(default.mean, default.sd * (1 if name == "ln_model_error" else self.widths))

    def of_shape(self, name: str, model: str) -> Normal:
        own = f"{model}_{name}"
        normal = self.normal(own if own in DEFAULTS else name)
        assert normal
        return normal

    @cached_property
    def shared(self) -> dict[str, Marginal]:
        return {name: Marginal(name, self.normal(name)) for name in RANGES}
