"""Fits of two nested forms of the model, to real data and to replicas of the smaller."""

from collections.abc import Sequence
from typing import Unpack

import numpy as np

from twinbeam.data.binned.phaseogram import Phaseogram
from twinbeam.fit.forms import Choice, SearchOptions, fit_form
from twinbeam.fit.result import FitResult
from twinbeam.inference.replicas import draw_bands
from twinbeam.model.form import EXTENSIONS, PAPERS, Form

_STREAM = 1_000_005


def nested_forms(name: str, own: Choice) -> tuple[Form, Form]:
    """The smaller and the larger. `own` is the form that the config gives the pulsar."""
    form = EXTENSIONS.get(name, own)
    assert form != "auto"
    return (form.unextended, form) if form.is_extended else (form, PAPERS)


def fit_nested(
    bands: Sequence[Phaseogram], known: FitResult, larger: Form, **options: Unpack[SearchOptions]
) -> tuple[FitResult, FitResult]:
    """Fit the smaller form from `known`, and the larger from that.

    `known` is a deep fit of real data, or the truth of a replica. A blind search would miss the
    smaller form's minimum in bright data, and the larger would gain just by finding it.
    """
    smaller = fit_form(bands, known.model, known.form, near=known, **options)
    return smaller, fit_form(bands, known.model, larger, smaller, **options)


def gain(smaller: FitResult, larger: FitResult) -> float:
    return smaller.best.deviance - larger.best.deviance


def null_gain(
    bands: Sequence[Phaseogram], smaller: FitResult, larger: Form, number: int, threads: int = 1
) -> float:
    """The larger form's gain on data drawn from the smaller, fitted as the real data were."""
    rng = np.random.default_rng([smaller.seed, _STREAM, number])
    drawn = draw_bands(bands, smaller, rng)
    options = SearchOptions(effort=smaller.effort, seed=int(rng.integers(2**31)), threads=threads)
    return gain(*fit_nested(drawn, smaller, larger, **options))
