"""The ways to a fit."""

import warnings
from collections.abc import Callable, Mapping
from copy import copy
from dataclasses import replace
from pathlib import Path
from typing import Any, Literal

from twinbeam.api.arguments import Shape, beam_shape, form_settings, physical_priors, restore_shape
from twinbeam.api.fits import Fit
from twinbeam.api.models import BeamModel
from twinbeam.api.profiles import Profile
from twinbeam.api.showing import PathLike
from twinbeam.config.constraints import Constraint as ConstraintSettings
from twinbeam.config.fit import FitSettings
from twinbeam.config.reader import checked
from twinbeam.data.binned.phaseogram import Phaseogram
from twinbeam.data.binned.phaseogram_files import read_phaseogram
from twinbeam.errors import InputError
from twinbeam.files import reading_json
from twinbeam.fit.forms import fit_form
from twinbeam.fit.result import BandFit, FitResult
from twinbeam.fit.search.adoption import adopt_lowest
from twinbeam.fit.statistic import deviance
from twinbeam.inference.constraints.record import Constraint, read_any_fit
from twinbeam.inference.constraints.search import constrain
from twinbeam.inference.estimate import Assessment
from twinbeam.inference.goodness.record import Goodness
from twinbeam.inference.intervals.record import Intervals
from twinbeam.inference.paths import FitPaths, PulsarPaths
from twinbeam.inference.posterior.physical import fit_physical
from twinbeam.inference.posterior.record import Posterior
from twinbeam.jobs.starts import fit_downhill, given_model, read_start
from twinbeam.model.equations import expected_counts
from twinbeam.model.form import PAPERS
from twinbeam.model.parameters import MODELS
from twinbeam.records import FORMAT_VERSION, read_record

_SAME_DEVIANCE = 0.5


def fit_beams(
    profile: Profile,
    model: Shape | None = None,
    *,
    shapes: PathLike | None = None,
    effort: Literal["quick", "standard", "thorough"] = "standard",
    seed: int = 0,
    threads: int = 1,
    progress: bool = False,
    start: Fit | BeamModel | PathLike | Mapping[str, Any] | None = None,
    constraints: Mapping[str, Any] | None = None,
    prior: Literal["physical"] | None = None,
    priors: Mapping[str, Any] | None = None,
    **form: Any,
) -> Fit:
    """Fit all the bands jointly: by a global search from the data alone, or downhill from a start.

    Parameters
    ----------
    profile : Profile
        The counts.
    model : str or function, optional
        The beam shape: ``"plsec"``, ``"mlp"``, or your own function (see docs/extensions.md). By
        default that of the start, and else PLSEC.
    shapes : path, optional
        A Python file that has a function named as ``model``. It is run.
    effort : {"quick", "standard", "thorough"}
        The depth of the search.
    seed : int
        One seed gives one result.
    threads : int
        Changes the time taken, never the result.
    progress : bool
        Whether to show a progress bar.
    start : Fit, BeamModel, path or dict, optional
        Go downhill from this fit, model, stored fit, YAML file or its content. The fit is local.
    constraints : dict, optional
        Values or limits, as in ``{"theta_a_deg": (61, 63)}``. The free fit is made first, and the
        result says what the limits cost.
    prior : {"physical"}, optional
        Give all bands one geometry, and draw from its posterior (see docs/physical.md). Of the
        form's keys, it takes only ``pairs``, and ``sampler="dynesty"`` for an outside sampler.
    priors : dict, optional
        Changes to those priors, as in ``{"theta_a_deg": (63, 2)}``: a mean and a deviation.
    **form
        The keys of a config's ``fit``, such as ``pairs=2`` or ``fixed={"theta_a_deg": 63}``.
        Without any, the form is the start's, or else the counts choose the complexity.

    Returns
    -------
    Fit
    """
    if shapes and model is None:
        raise InputError("shapes", "is given without a model", "Name its function as model")
    shape = None if model is None else beam_shape(model, shapes)
    if given_priors := physical_priors(prior, priors):
        if start is not None or constraints:
            remedy = 'Give prior="physical", and no start or constraints'
            raise InputError("prior", "does not suit the other arguments", remedy)
        settings = form_settings({"effort": effort, "seed": seed, **form}, "fit_beams")
        options = {
            "pairs": settings.pairs_alone("prior"),
            "progress": progress,
            **settings.sampling(),
        }
        found = fit_physical(profile._bands, shape or "plsec", given_priors, **options)
        return Fit(profile.name, found, profile)
    if "sampler" in form:
        raise InputError("sampler", "is for the physical solution", 'Give prior="physical" too')
    keys = {"effort": effort, "seed": seed, **(form or {"complexity": "auto"})}
    settings, bands = form_settings(keys, "fit_beams"), profile._bands
    if start is not None:
        if constraints:
            cause = "are met by a global search, which takes no start"
            raise InputError("constraints", cause, "Leave one out, or hold values with fixed")
        given, source = _start(start, shape or "plsec")
        chosen = settings.form_from(given.form) if form else None
        return Fit(profile.name, fit_downhill(bands, given, source, shape, chosen), profile)
    limits = None
    if constraints:
        limits, settings = _constraint(constraints, profile.bands, settings)
    options = {"threads": threads, "progress": progress, **settings.search()}
    fit = fit_form(bands, shape or "plsec", settings.form, **options)
    if limits:
        found_within = constrain(bands, fit, limits, threads)
        fit = adopt_lowest(bands, fit, [("", found_within.best or fit.best)])
        fit = found_within.against(fit).as_fit(fit, "constraints")
    return Fit(profile.name, fit, profile)


def _start(
    start: Fit | BeamModel | PathLike | Mapping[str, Any], model: str
) -> tuple[FitResult, str]:
    if isinstance(start, Fit | BeamModel):
        return start._fit, "the given fit" if isinstance(start, Fit) else "the given model"
    if isinstance(start, Mapping):
        return given_model(start, "start", model), "the given parameters"
    return read_start(Path(start), model), str(start)


def _constraint(
    given: Mapping[str, Any], bands: list[str], settings: FitSettings
) -> tuple[Constraint, FitSettings]:
    """As one entry of a config's `constraints`, with its name or without."""
    name, inner = next(iter(given.items()))
    named = len(given) == 1 and name != "bands" and isinstance(inner, Mapping)
    limits = checked(ConstraintSettings, inner if named else given, "constraints")
    for unknown in sorted(set(limits.bands) - set(bands)):
        raise InputError("constraints", f"there is no band {unknown!r}", f"Give {', '.join(bands)}")
    try:
        limits.require_suitable(PAPERS if settings.form == "auto" else settings.form)
    except ValueError as error:
        raise InputError("constraints", *str(error).split(". ", 1)) from None
    spelt_out = limits.spelt_out(name if named else "given", bands)
    return Constraint.from_dict(spelt_out), settings.under([limits])


def load_fit(
    path: PathLike,
    profile: Profile | None = None,
    *,
    shapes: PathLike | Callable[..., Any] | None = None,
) -> Fit:
    """Read a fit that `Fit.save`, the command or the workflow wrote.

    Parameters
    ----------
    path : path
        The JSON file of a free, published, physical, local or constrained fit.
    profile : Profile, optional
        Its data. By default the phaseograms that lie beside it, if they belong to it.
    shapes : path or function, optional
        For a fit of your own beam shape: its Python file, which is run, or the function itself.

    Returns
    -------
    Fit
        With its intervals, if those lie beside it too.
    """
    with reading_json(Path(path), FORMAT_VERSION) as content:
        restore_shape(path, content, shapes)
    fit, folder = read_any_fit(Path(path)), Path(path).absolute().parent
    if profile and not (profile := _in_the_fits_order(profile, fit)):
        raise InputError(path, "is not a fit of this profile", "Give the data that it was made of")
    # The workflow keeps the other solutions a folder below their data.
    for home in (folder, folder.parent)[: 1 + (fit.solution != "free")]:
        beside = [PulsarPaths(home).phaseogram(band.name) for band in fit.best.bands]
        if not profile and all(each.is_file() for each in beside):
            stored = Profile(home.name, [read_phaseogram(each) for each in beside])
            profile = _in_the_fits_order(stored, fit)
    if not (profile or fit.model in MODELS or "shape_checksum" in content):
        words = "has no checksum of its beam shape, and no data that it matches"
        warnings.warn(f"{path}: {words}. The shape may have changed.", stacklevel=2)
    name = profile.name if profile else folder.name
    _, intervals, goodness = FitPaths(folder).assessment(fit.model).values()
    if fit.solution == "physical" and intervals.is_file():
        draws = FitPaths(folder).draws(fit.model)
        posterior = Posterior.read(Path(path), intervals, draws if draws.is_file() else None)
        if posterior.draws and not posterior.draws.belong_to(fit):
            posterior = replace(posterior, draws=None)
        if posterior.intervals.deviance == fit.best.deviance:
            return Fit(name, posterior, profile)
    if intervals.is_file() and goodness.is_file():
        tests = read_record(Goodness, goodness)
        found = Assessment(fit, read_record(Intervals, intervals), goodness=tests)
        if found.intervals.deviance == fit.best.deviance:
            return Fit(name, found, profile)
    return Fit(name, fit, profile)


def _in_the_fits_order(profile: Profile, fit: FitResult) -> Profile | None:
    """None unless each band of the fit has its deviance on one of the profile's."""
    left, found = list(profile._bands), []
    for band in fit.best.bands:
        misses = {data: _miss(data, band, fit) for data in left if data.counts.size == band.bins}
        nearest = min(misses, key=misses.__getitem__, default=None)
        if not (nearest and misses[nearest] < _SAME_DEVIANCE + 0.01 * band.deviance):
            return None
        found.append(nearest)
        left.remove(nearest)
    if left:
        return None
    if tuple(found) != profile._bands:
        profile = copy(profile)
        profile._bands = tuple(found)
        vars(profile).pop("_templates", None)
    return profile


def _miss(data: Phaseogram, band: BandFit, fit: FitResult) -> float:
    expected = expected_counts(data.edges, band.parameters, fit.best.theta_a_deg, fit.model)
    return abs(deviance(data, expected) - band.deviance)
