"""Fitting any form of the model, and choosing one that the counts support."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Literal, TypedDict, Unpack

from twinbeam.data.binned.phaseogram import Phaseogram
from twinbeam.fit.effort import EffortName
from twinbeam.fit.joint import fit_bands
from twinbeam.fit.result import FitResult
from twinbeam.fit.shared.search import fit_shared
from twinbeam.model.equations import SUB_BEAMS
from twinbeam.model.form import LADDER, PAPERS, Form
from twinbeam.model.parameters import Model

Choice = Form | Literal["auto"]


class SearchOptions(TypedDict, total=False):
    """The keywords of `fit_bands` that are the same for every form on the way to a fit."""

    effort: EffortName
    seed: int
    threads: int
    progress: bool
    sub_beams: int


def fit_form(
    bands: Sequence[Phaseogram],
    model: Model,
    form: Choice = PAPERS,
    simpler: FitResult | None = None,
    near: FitResult | None = None,
    **options: Unpack[SearchOptions],
) -> FitResult:
    """As `fit_bands`, for any form. `simpler` saves fitting what an extension contains."""
    if form == "auto":
        return _climb(bands, model, **options)
    if not form.shared or len(bands) == 1:
        if form.is_extended and not simpler:
            simpler = fit_form(bands, model, form.unextended, **options)
        return fit_bands(bands, model, form=form.unshared, simpler=simpler, near=near, **options)
    base = fit_form(bands, model, form.unshared.unextended, near=near, **options)
    free = fit_form(bands, model, form.unshared, base, **options) if form.is_extended else base
    threads, sub_beams = options.get("threads", 1), options.get("sub_beams", SUB_BEAMS)
    if form.is_extended and not simpler:
        inner = form.unextended
        simpler = fit_shared(bands, base, inner, None, threads, sub_beams) if inner.shared else base
    return fit_shared(bands, free, form, simpler, threads, sub_beams)


def _climb(
    bands: Sequence[Phaseogram], model: Model, **options: Unpack[SearchOptions]
) -> FitResult:
    """Take the rung of the lowest BIC. Stop at one that gains nothing, if the best so far fits."""
    fits: list[FitResult] = []
    for form in LADDER.values():
        simpler = fits[-1] if fits else None
        fits.append(fit_bands(bands, model, form=form, simpler=simpler, **options))
        best = min(fits, key=lambda fit: fit.bic)
        if not best.pulsed or (best is not fits[-1] and "poor_fit" not in best.flags):
            break
    return replace(best, alternatives=tuple(fit.as_alternative for fit in fits if fit is not best))
