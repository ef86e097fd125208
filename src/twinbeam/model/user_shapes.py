"""Beam shapes that users supply. Each is known by name once it is in OWN_SHAPES."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import Any

MOST_PARAMETERS = 3


@dataclass(frozen=True)
class OwnShape:
    """ln C = ln N(ε) - Γ(ε) ln ψ + function(ψ, Ψ(ε), *parameters), with angles in degrees."""

    function: Callable[..., Any]
    ranges: dict[str, tuple[float, float]]

    @cached_property
    def compiled(self) -> Any:
        """A C function of ψ, Ψ, and MOST_PARAMETERS places from 0 to 1 within the ranges."""
        import numba  # Only jobs that fit have it.

        inner, count = numba.njit(error_model="numpy")(self.function), len(self.ranges)
        ends = [*self.ranges.values(), *[(0.0, 0.0)] * MOST_PARAMETERS]
        low, width = tuple(a for a, _ in ends), tuple(b - a for a, b in ends)

        def call(psi: float, radius: float, a: float, b: float, c: float) -> Any:
            values = (low[0] + a * width[0], low[1] + b * width[1], low[2] + c * width[2])
            return inner(psi, radius, *values[:count])

        return numba.cfunc(numba.float64(*[numba.float64] * 5), error_model="numpy")(call)


OWN_SHAPES: dict[str, OwnShape] = {}
