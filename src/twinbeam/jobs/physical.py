"""The physical solution from a job's parameters."""

from collections.abc import Mapping, Sequence
from typing import Any

from twinbeam.config.priors import as_priors
from twinbeam.data.binned.phaseogram import Phaseogram
from twinbeam.inference.posterior.physical import fit_physical
from twinbeam.inference.posterior.record import Posterior
from twinbeam.model.parameters import Model


def fit_as_set(bands: Sequence[Phaseogram], model: Model, settings: Mapping[str, Any]) -> Posterior:
    """`settings` are the keywords of `fit_physical`, with the priors as the config has them."""
    return fit_physical(bands, model, **{**settings, "priors": as_priors(settings["priors"])})
