"""The arguments that choose a model: its beam shape, its form and its priors."""

import inspect
import math
import pickle
from collections.abc import Callable, Mapping
from dataclasses import replace
from numbers import Integral
from pathlib import Path
from typing import Any

import cloudpickle
import numpy as np

from twinbeam.api.showing import PathLike
from twinbeam.config.fit import FitSettings
from twinbeam.config.reader import checked, checked_priors
from twinbeam.config.shape_file import checked_shape, read_function
from twinbeam.errors import InputError, nearest, plain_name
from twinbeam.model.parameters import MODELS, Model
from twinbeam.model.priors import Priors
from twinbeam.model.user_shapes import OWN_SHAPES, OwnShape, add_shape

Shape = str | Callable[..., Any]
"""A beam shape's name, or a user's function."""


def beam_shape(model: Shape, shapes: PathLike | None = None) -> Model:
    """The name by which the library knows it. `shapes` is a file with a function of that name.

    To pickle with a user's shape, an object must also hold `OWN_SHAPES[name]`.
    """
    if plain_name(str(model)) in MODELS:
        return plain_name(str(model))
    if callable(model):
        shape = _own_shape(getattr(model, "__name__", ""), model)
    elif shapes:
        shape = _own_shape(str(model), shapes)
    elif str(model) in OWN_SHAPES:
        return str(model)
    else:
        hint = nearest(str(model), (*MODELS, *OWN_SHAPES))
        remedy = f"{hint}Give plsec or mlp, your own function, or its file as shapes"
        raise InputError("model", f"{model!r} is not a beam shape", remedy)
    name, version = shape.name, 1
    while not add_shape(shape):
        version += 1
        shape = replace(shape, name=f"{name}-{version}")
    return shape.name


def restore_shape(
    path: PathLike, stored: Mapping[str, Any], shapes: PathLike | Callable[..., Any] | None
) -> None:
    """Make the beam shape of a stored fit known, if it is the one that was fitted."""
    name = stored["model"]
    if name in MODELS:
        return
    shape = _own_shape(name, shapes) if shapes else OWN_SHAPES.get(name)
    if not shape:
        cause = f"is a fit of the beam shape {name!r}, which is not known"
        raise InputError(path, cause, "Give its function or file, as in load_fit(path, shapes=...)")
    same_parameters = len(stored.get("own_parameters", shape.ranges)) == len(shape.ranges)
    if not same_parameters or stored.get("shape_checksum", shape.checksum) != shape.checksum:
        cause = f"was fitted before the beam shape {name!r} or its ranges changed"
        raise InputError(path, cause, "Give the shape as it was then, or fit again")
    if not add_shape(shape):
        cause = f"needs the name {name!r}, which another beam shape has taken"
        raise InputError(path, cause, "Restart Python, and load this fit first")


def _own_shape(name: str, given: PathLike | Callable[..., Any]) -> OwnShape:
    if not callable(given):
        # The file's function lacks the number that `beam_shape` gives to a later version.
        path = Path(given).expanduser()
        return checked_shape(name, read_function(name.partition("-")[0], path), path)
    if not inspect.isfunction(given) or plain_name(name) in (*MODELS, "<lambda>"):
        cause = "is not a plain function with a name of its own"
        raise InputError("the beam shape", cause, "Write it with def, under a new name")
    shape = checked_shape(name, given, "the beam shape")
    # A copy keeps the values that a notebook's variables have now, as the compiled shape will.
    return replace(shape, function=pickle.loads(cloudpickle.dumps(given)))


def form_settings(keywords: Mapping[str, Any], caller: str) -> FitSettings:
    """The keys of a config's `fit`. The result has the `form`, and `pairs_alone` for a prior."""
    return checked(FitSettings, keywords, caller)


def physical_priors(prior: str | None, priors: Mapping[str, Any] | None) -> Priors | None:
    """None for a free fit."""
    if not (prior or priors):
        return None
    if plain_name(str(prior)) != "physical":
        raise InputError("prior", "does not suit the other arguments", 'Give prior="physical"')
    return checked_priors(priors or {}, "priors")


def generator(seed: Any) -> np.random.Generator:
    try:
        return np.random.default_rng(seed)
    except (TypeError, ValueError):
        raise InputError("seed", f"is {seed!r}", "Give a whole number of 0 or more") from None


def whole_number(name: str, value: Any, least: int, most: float) -> int:
    if isinstance(value, bool) or not (isinstance(value, Integral) and least <= int(value) <= most):
        ends = f"from {least} to {most}" if math.isfinite(most) else f"of {least} or more"
        raise InputError(name, f"is {value!r}", f"Give a whole number {ends}")
    return int(value)
