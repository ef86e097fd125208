"""The priors of the physical solution: those of the table of parameters, with a user's changes."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from twinbeam.model.equations import Array
from twinbeam.model.table import SHAPE_PRIORS, TABLE, Normal

_ROWS = {row.prior_key: (row, row.prior) for row in TABLE.values() if row.prior}
DEFAULTS = {key: prior.normal for key, (_, prior) in _ROWS.items() if key != "t0"} | SHAPE_PRIORS
"""By their keys in a config. None is no knowledge. t0 has no key, since it is arbitrary."""
RANGES = {key: prior.support for key, (_, prior) in _ROWS.items() if prior.support}
"""Of the parameters that all bands share."""
ISOTROPIC = {key for key, (_, prior) in _ROWS.items() if prior.isotropic}
CONSTANTS = ("widths", "band_correlation", "error_length", "band_error", "falling")
"""The fields of `Priors` that are single values."""
STRETCH = 0.02
"""In turns. The error of a band alone is given for a stretch this long."""


class Marginals:
    """Independent priors of shared parameters. Methods take one value of each, on the last axis."""

    def __init__(self, keys: Sequence[str], normals: Sequence[Normal | None]) -> None:
        rows = [_ROWS[key] for key in keys]
        self.low, self.high = np.transpose([RANGES[key] for key in keys])
        for k, ((row, _), normal) in enumerate(zip(rows, normals, strict=True)):
            if row.circular and normal:
                self.low[k], self.high[k] = normal.mean - row.turn / 2, normal.mean + row.turn / 2
        self._mean, self._sd = np.transpose([normal or (0, np.inf) for normal in normals])
        self._isotropic = np.array([prior.isotropic for _, prior in rows])

    def pulls(self, values: Array) -> Array:
        """How many standard deviations each lies from the mean of its normal; 0 without one."""
        return np.asarray((values - self._mean) / self._sd)

    def _ln_shapes(self, values: Array) -> Array:
        inside = (self.low <= values) & (values <= self.high)
        sines = np.sin(np.radians(np.where(self._isotropic & inside, values, 90)))
        return np.where(inside, np.log(sines) - self.pulls(values) ** 2 / 2, -np.inf)

    @cached_property
    def _cumulative(self) -> tuple[Array, Array, float]:
        """Values and their levels, with a row for each parameter; and ln of the normalisation."""
        low = np.maximum(self.low, self._mean - 8 * self._sd)
        grid = np.linspace(low, np.minimum(self.high, self._mean + 8 * self._sd), 2001)
        shape = np.exp(self._ln_shapes(grid))
        areas = np.cumsum((shape[1:] + shape[:-1]) / 2 * np.diff(grid, axis=0), axis=0)
        levels = np.vstack([np.zeros(low.size), areas / areas[-1]])
        return grid.T.copy(), levels.T.copy(), float(np.log(areas[-1]).sum())

    def ln_density(self, values: Array) -> Array:
        """Of them all together."""
        return np.asarray(self._ln_shapes(values).sum(axis=-1) - self._cumulative[2])

    def quantiles(self, levels: Array) -> Array:
        grids, known, _ = self._cumulative
        columns = map(np.interp, np.moveaxis(levels, -1, 0), known, grids)
        return np.stack(list(columns), axis=-1)

    def levels(self, values: Array) -> Array:
        """The inverse of `quantiles`, for a point in each row."""
        grids, known, _ = self._cumulative
        return np.transpose(list(map(np.interp, values.T, grids, known)))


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
    falling: bool = True
    """Whether, at a fixed ψ, the rate must fall as the site recedes."""

    def normal(self, key: str) -> Normal | None:
        if key in self.changed or not (default := DEFAULTS.get(key)):
            return self.changed.get(key)
        return Normal(default.mean, default.sd * (1 if key == "ln_model_error" else self.widths))

    def of_shape(self, key: str, model: str) -> Normal:
        own = f"{model}_{key}"
        normal = self.normal(own if own in DEFAULTS else key)
        assert normal
        return normal

    def marginals(self, keys: Sequence[str]) -> Marginals:
        return Marginals(keys, [self.normal(key) for key in keys])
