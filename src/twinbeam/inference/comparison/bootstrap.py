"""The outcome of a parametric bootstrap of 2Δln L, and its records (see docs/formats.md)."""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

import numpy as np

from twinbeam.fit.result import FitResult
from twinbeam.model.parameters import MODELS, Model
from twinbeam.records import Rearranged


@dataclass(frozen=True)
class Replica:
    """Both models' fits of one data set that was simulated from the fit of `truth`."""

    truth: Model
    effort: str
    deviances: dict[Model, float]
    simulated: bool = True


@dataclass(frozen=True)
class Bootstrap(Rearranged):
    two_delta_ln_l: float
    """Of the real data."""
    simulated_values: dict[Model, list[float]]
    """Of the replicas, by the model that they were drawn from."""
    overlap: int
    effort: str

    @property
    def replicas(self) -> int:
        return min(map(len, self.simulated_values.values()))

    def p_value(self, truth: Model) -> float:
        """The chance that data from this model would speak against it as much as the real do."""
        values = np.array(self.simulated_values[truth])
        # A replica's bands are independent, and real ones that overlap are not.
        values = values.mean() + (values - values.mean()) * math.sqrt(self.overlap)
        against = (self.two_delta_ln_l - values) * (1 if truth == "plsec" else -1) >= 0
        return float((1 + against.sum()) / (1 + values.size))

    def derived(self) -> dict[str, Any]:
        return {"p_values": {model: self.p_value(model) for model in MODELS}}


def gather(plsec: FitResult, mlp: FitResult, replicas: Iterable[Replica]) -> Bootstrap:
    values: dict[Model, list[float]] = {model: [] for model in MODELS}
    for replica in replicas:
        values[replica.truth].append(replica.deviances["mlp"] - replica.deviances["plsec"])
    return Bootstrap(mlp.best.deviance - plsec.best.deviance, values, plsec.overlap, replica.effort)
