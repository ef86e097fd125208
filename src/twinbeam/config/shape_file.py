"""Loading a user's beam shape from a Python file (see docs/extensions.md)."""

import inspect
import json
import math
import os
import runpy
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numpy as np

from twinbeam.errors import InputError, nearest
from twinbeam.model.user_shapes import MOST_PARAMETERS, OWN_SHAPES, OwnShape

LISTED = "TWINBEAM_SHAPES"
_FORM = "Write it as def {}(psi, radius, width=(1, 60)), with up to three such ranges"


def load_shape(name: str, path: Path, *, compile_now: bool = True) -> None:
    """Run the file, and make its function of this name a model."""
    OWN_SHAPES[name] = checked_shape(name, read_function(name, path), path, compile_now=compile_now)


def load_listed_shapes() -> None:
    """Those that the workflow has checked, and lists for its jobs."""
    for name, path in json.loads(os.environ.get(LISTED, "{}")).items():
        load_shape(name, Path(path), compile_now=False)


def read_function(name: str, path: Path) -> Callable[..., Any]:
    try:
        found = runpy.run_path(str(path))
    except Exception as error:
        raise InputError(path, f"cannot be run ({error!r})", "Mend the file") from None
    if not inspect.isfunction(function := found.get(name)):
        others = [key for key, value in found.items() if inspect.isfunction(value)]
        remedy = nearest(name, others) + _FORM.format(name)
        raise InputError(path, f"has no function {name}", remedy)
    return function


def checked_shape(
    name: str, function: Callable[..., Any], source: object, *, compile_now: bool = True
) -> OwnShape:
    ranges = parameter_ranges(function, variables=2)
    if ranges is None or len(ranges) > MOST_PARAMETERS:
        raise InputError(source, f"{name} has the wrong arguments", _FORM.format(name))
    shape = OwnShape(name, function, ranges)
    try:
        angles, middles = np.linspace(1, 179, 9), map(np.mean, ranges.values())
        with np.errstate(all="ignore"):
            values = np.broadcast_to(function(angles, angles[::-1], *middles), angles.shape)
        if np.isnan(values).any():
            raise ValueError("it gives nan")
        if compile_now:
            _ = shape.compiled
    except Exception as error:
        cause = next(iter(str(error).splitlines()), type(error).__name__)
        raise InputError(
            source,
            f"{name} does not work for arrays and for single numbers alike ({cause})",
            "Use only arithmetic and NumPy's functions, such as np.exp and np.maximum",
        ) from None
    return shape


def parameter_ranges(
    function: Callable[..., Any], variables: int
) -> dict[str, tuple[float, float]] | None:
    """The defaults of the arguments that follow its `variables`. None unless all are ranges."""
    try:
        given = list(inspect.signature(function).parameters.values())
        pairs = {each.name: each.default for each in given[variables:]}
        ranges = {name: (float(low), float(high)) for name, (low, high) in pairs.items()}
    except (TypeError, ValueError):
        return None
    ordered = all(-math.inf < low < high < math.inf for low, high in ranges.values())
    return ranges if ordered and len(given) >= variables else None
