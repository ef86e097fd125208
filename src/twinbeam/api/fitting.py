"""The ways to a fit."""

from pathlib import Path
from typing import Any, Literal

from twinbeam.api.fits import Fit
from twinbeam.api.profiles import Profile
from twinbeam.api.showing import PathLike
from twinbeam.configfile import checked
from twinbeam.data.tables import read_phaseogram
from twinbeam.errors import InputError
from twinbeam.fit.fitfile import read_fit
from twinbeam.fit.forms import fit_form
from twinbeam.fit.result import FitResult
from twinbeam.fit.statistic import deviance
from twinbeam.inference.assess import Assessment
from twinbeam.inference.goodness import read_goodness
from twinbeam.inference.intervals import read_intervals
from twinbeam.model.equations import expected_counts
from twinbeam.model.parameters import MODELS
from twinbeam.settings.form import FitSettings

_SAME_DEVIANCE = 0.5


def fit_beams(
    profile: Profile,
    model: Literal["plsec", "mlp"] = "plsec",
    *,
    effort: Literal["quick", "standard", "thorough"] = "standard",
    seed: int = 0,
    threads: int = 1,
    progress: bool = False,
    **form: Any,
) -> Fit:
    """Fit all the bands jointly, from the data alone. `threads` never changes the result.

    `form` takes the keys of a config's `fit`, such as pairs=2 or complexity="paper". Without any,
    the counts choose the complexity.
    """
    if model not in MODELS:
        raise InputError("model", f"{model!r} is not a beam shape", "Give plsec or mlp")
    keys = {"effort": effort, "seed": seed, **(form or {"complexity": "auto"})}
    settings = checked(FitSettings, keys, "fit_beams")
    options = {"threads": threads, "progress": progress, **settings.search()}
    return Fit(profile.name, fit_form(profile._bands, model, settings.form, **options), profile)


def load_fit(path: PathLike, profile: Profile | None = None) -> Fit:
    """Read a fit that `Fit.save`, the command or the workflow wrote.

    Its phaseograms and intervals are read too, if they lie beside it and belong to it.
    """
    fit, folder = read_fit(Path(path)), Path(path).absolute().parent
    if profile and not _belongs(profile, fit):
        raise InputError(path, "is not a fit of this profile", "Give the data that it was made of")
    beside = [folder / f"phaseogram_{band.name}.ecsv" for band in fit.best.bands]
    if not profile and all(each.is_file() for each in beside):
        stored = Profile(folder.name, [read_phaseogram(each) for each in beside])
        profile = stored if _belongs(stored, fit) else None
    name = profile.name if profile else folder.name
    paths = [folder / f"{kind}_{fit.model}.json" for kind in ("intervals", "goodness")]
    if all(each.is_file() for each in paths):
        found = Assessment(fit, read_intervals(paths[0]), read_goodness(paths[1]))
        if found.intervals.deviance == fit.best.deviance:
            return Fit(name, found, profile)
    return Fit(name, fit, profile)


def _belongs(profile: Profile, fit: FitResult) -> bool:
    view, bands = fit.best.theta_a_deg, fit.best.bands
    return len(bands) == len(profile.bands) and all(
        abs(
            deviance(data, expected_counts(data.edges, band.parameters, view, fit.model))
            - band.deviance
        )
        < _SAME_DEVIANCE + 0.01 * band.deviance
        for data, band in zip(profile._bands, bands, strict=True)
    )
