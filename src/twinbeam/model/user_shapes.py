"""Beam shapes that users supply. Each is known by name once it is in OWN_SHAPES."""

import hashlib
import pickle
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import Any

MOST_PARAMETERS = 3


@dataclass(frozen=True)
class OwnShape:
    """ln C = ln N(ε) - Γ(ε) ln ψ + function(ψ, Ψ(ε), *parameters), with angles in degrees.

    It pickles, and makes itself known by its name in the process that loads it.
    """

    name: str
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

    @cached_property
    def checksum(self) -> str:
        """Of its ranges and its values at fixed points, so that a new comment changes nothing."""
        import numpy as np  # The command's --help must not wait for it.

        angles = np.geomspace(0.3, 179, 20)
        psi, radius = np.repeat(angles, 20), np.tile(1.1 * angles, 20)
        ranges = list(self.ranges.values())
        inside = [low + (high - low) / np.sqrt(k) for k, (low, high) in enumerate(ranges, 2)]
        with np.errstate(all="ignore"):
            values = np.broadcast_to(self.function(psi, radius, *inside), psi.shape)
        digits = " ".join(f"{value + 0.0:.6g}" for value in values)
        return hashlib.sha256(f"{ranges} {digits}".encode()).hexdigest()

    def __reduce__(self) -> tuple[Any, ...]:
        """pickle alone cannot store a function that came from a file or a notebook."""
        import cloudpickle  # The workflow's jobs lack it.

        return _unpickled, (self.name, cloudpickle.dumps(self.function), self.ranges)


OWN_SHAPES: dict[str, OwnShape] = {}


def add_shape(shape: OwnShape) -> bool:
    """False if another shape has its name: earlier fits still need that one."""
    return OWN_SHAPES.setdefault(shape.name, shape).checksum == shape.checksum


def _unpickled(name: str, function: bytes, ranges: dict[str, tuple[float, float]]) -> OwnShape:
    if not add_shape(OwnShape(name, pickle.loads(function), ranges)):
        raise pickle.UnpicklingError(f"another beam shape is already named {name}")
    return OWN_SHAPES[name]


def own_ranges(model: str) -> dict[str, tuple[float, float]]:
    """Of a shape's own parameters, by their names in results, such as `own1`."""
    ranges = OWN_SHAPES[model].ranges.values() if model in OWN_SHAPES else ()
    return {f"own{k}": ends for k, ends in enumerate(ranges, 1)}
