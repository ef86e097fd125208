"""From a stored fit or a user's parameters to a model, and from there downhill."""

import json
from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

from twinbeam.config.parameters import Given
from twinbeam.config.reader import checked, read_config
from twinbeam.data.binned.phaseogram import Phaseogram
from twinbeam.errors import InputError, nearest
from twinbeam.files import read_text
from twinbeam.fit.forms import Choice
from twinbeam.fit.local import fit_from
from twinbeam.fit.result import BandFit, FitResult, Minimum
from twinbeam.inference.constraints.record import read_any_fit
from twinbeam.model.parameters import MODELS, Model
from twinbeam.model.user_shapes import OWN_SHAPES


def given_model(values: Mapping[str, Any], source: str, model: Model | None = None) -> FitResult:
    """In the form of a result, without data. `model` serves if the values name no beam shape."""
    given = checked(Given, values, source)
    known, shape = (*MODELS, *OWN_SHAPES), given.model or model
    if shape is None or shape not in known:
        cause = f"{shape!r} is not a beam shape" if shape else "names no beam shape"
        raise InputError(source, cause, f"{nearest(shape or '', known)}Give model: plsec or mlp")
    wanted = len(OWN_SHAPES[shape].ranges) if shape in OWN_SHAPES else 0
    if any(len(pair.own) != wanted for b in given.bands for pair in (b, b.second_pair) if pair):
        raise InputError(source, f"{shape} has {wanted} parameters of its own", "List them as own")
    bands = tuple(
        BandFit(
            name=band.name or f"band{k}",
            deviance=0.0,
            parameters=band.parameters(given.theta_a_deg, shape),
            bins=0,
            converged=True,
            at_limit=(),
            poor_fit=False,
            emin_gev=band.emin,
            emax_gev=band.emax,
        )
        for k, band in enumerate(given.bands, 1)
    )
    result = FitResult(
        shape, Minimum(given.theta_a_deg, bands), (), (), (), 0.0, False, "standard", 0
    )
    return replace(result, form=given.form, solution="given", origin=f"from {source}")


def read_start(path: Path, model: Model | None = None) -> FitResult:
    """A stored fit, or a YAML file of parameters."""
    try:
        stored = "format_version" in json.loads(read_text(path))
    except (json.JSONDecodeError, TypeError):
        stored = '"format_version"' in read_text(path)
    return read_any_fit(path) if stored else given_model(read_config(path), str(path), model)


def fit_downhill(
    bands: Sequence[Phaseogram],
    start: FitResult,
    source: str,
    model: Model | None = None,
    form: Choice | None = None,
) -> FitResult:
    """The beam shape and the form are by default the start's. One band's start serves for all."""
    if model not in (None, start.model):
        cause = f"has the beam shape {start.model}, not {model}"
        raise InputError(source, cause, f"Fit {start.model}, or give another start")
    parameters = [band.parameters for band in start.best.bands]
    if len(parameters) not in (1, len(bands)):
        cause = f"has {len(parameters)} bands, and the data {len(bands)}"
        raise InputError(source, cause, "Give one for each band, in their order, or one for all")
    by_name = {band.name: band.parameters for band in start.best.bands}
    if by_name.keys() == {data.name for data in bands}:
        parameters = [by_name[data.name] for data in bands]
    form = form or start.form
    if form == "auto":
        raise InputError(
            source, "is a start, so no form is searched for", "Leave out complexity auto"
        )
    if form.pairs != start.form.pairs:
        cause = f"is a start for {start.form}, not for {form}"
        raise InputError(source, cause, "Ask for its form, or give another start")
    parameters *= len(bands) // len(parameters)
    return fit_from(bands, start.model, start.best.theta_a_deg, parameters, form, source)
