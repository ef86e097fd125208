"""The likelihood-ratio test between the two beam shapes, and what it means."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from scipy.special import ndtr

from twinbeam.data.binned.phaseogram import Phaseogram
from twinbeam.errors import InputError
from twinbeam.fit.result import FLAGS, FitResult
from twinbeam.fit.statistic import variance_scale
from twinbeam.inference.comparison.bootstrap import Bootstrap
from twinbeam.model.equations import expected_counts
from twinbeam.model.parameters import MODELS, Model
from twinbeam.records import read_record, write_record

SIGN = "MLP's deviance minus PLSEC's: a positive value favours PLSEC"
SIGNIFICANCE = 0.05
RULE = (
    "A model wins if its deviance is lower by more than the searches' own scatter, and the other"
    f" is disfavoured at p ≤ {SIGNIFICANCE}: by the bootstrap where there is one, and else by"
    " Vuong's test. Where the fits differ in their number of parameters, the lead must also hold"
    " after Schwarz's penalty."
)


@dataclass(frozen=True)
class Comparison:
    """The models are not nested, so 2Δln L is not χ²."""

    plsec: FitResult
    mlp: FitResult
    spread: float
    """The standard deviation that counting noise gives 2Δln L."""
    bootstrap: Bootstrap | None = None

    @property
    def two_delta_ln_l(self) -> float:
        return self.mlp.best.deviance - self.plsec.best.deviance

    @property
    def by_band(self) -> dict[str, float]:
        """Each band's share of the joint value."""
        pairs = zip(self.plsec.best.bands, self.mlp.best.bands, strict=True)
        return {plsec.name: mlp.deviance - plsec.deviance for plsec, mlp in pairs}

    @property
    def lower_deviance(self) -> Model:
        return "plsec" if self.two_delta_ln_l >= 0 else "mlp"

    @property
    def advantage(self) -> float:
        """2Δln L less Schwarz's penalty, should `complexity: auto` have chosen unlike forms."""
        return self.two_delta_ln_l - self.penalty

    @property
    def penalty(self) -> float:
        """ln(bins) for each parameter that the PLSEC fit has more than the MLP fit."""
        more = self.plsec.parameters - self.mlp.parameters
        return more * math.log(self.plsec.bins) * self.plsec.overlap

    @property
    def difference_in_words(self) -> str:
        """2Δln L, and where it is another number that decides the verdict, that too."""
        more, words = self.plsec.parameters - self.mlp.parameters, f"{self.two_delta_ln_l:+.1f}"
        if not more:
            return words
        extra = "1 more parameter" if abs(more) == 1 else f"{abs(more)} more parameters"
        larger = "PLSEC" if more > 0 else "MLP"
        return f"{words}, or {self.advantage:+.1f} after the penalty for {larger}'s {extra}"

    @property
    def in_words(self) -> str:
        return (
            f"{self.lower_deviance.upper()} is {abs(self.two_delta_ln_l):.0f} lower in deviance."
            f" The searches scatter by {self.scatter:.0f}, and Vuong's test gives"
            f" p = {self.vuong_p_value:.2g}."
        )

    @property
    def scatter(self) -> float:
        return max(self.plsec.scatter, self.mlp.scatter)

    @property
    def vuong_z(self) -> float:
        return self.advantage / self.spread if self.spread else 0.0

    @property
    def vuong_p_value(self) -> float:
        """Two-sided, for the hypothesis that both models are equally near the truth."""
        return float(2 * ndtr(-abs(self.vuong_z)))

    def bootstrap_p_value(self, truth: Model) -> float | None:
        return self.bootstrap.p_value(truth) if self.bootstrap else None

    @property
    def verdict(self) -> str:
        """A model, or `undecided`."""
        winner, p_value = self.lower_deviance, self.vuong_p_value
        if {self.plsec.solution, self.mlp.solution} & {"published", "local"}:
            return "undecided"  # Each is one minimum of many, so neither speaks for its shape.
        # Too few replicas could never reach the level.
        if self.bootstrap and (self.bootstrap.replicas + 1) * SIGNIFICANCE >= 1:
            p_value = self.bootstrap.p_value("mlp" if winner == "plsec" else "plsec")
        beyond_luck = self.advantage * (1 if winner == "plsec" else -1) > self.scatter
        return (
            winner if beyond_luck and self.plsec.pulsed and p_value <= SIGNIFICANCE else "undecided"
        )

    @property
    def flags(self) -> list[str]:
        return [flag for flag in FLAGS if flag in self.plsec.flags + self.mlp.flags]


def compare(
    bands: Sequence[Phaseogram],
    plsec: FitResult,
    mlp: FitResult,
    bootstrap: Bootstrap | None = None,
) -> Comparison:
    """Vuong's (1989) variance has photons as its observations: each adds ln(μ1/μ2) to ln L."""
    layout = [(data.name, data.counts.size) for data in bands]
    for fit, model in zip((plsec, mlp), MODELS, strict=True):
        if fit.model != model or [(band.name, band.bins) for band in fit.best.bands] != layout:
            raise InputError(
                "the two fits",
                "are not a PLSEC and an MLP fit of the same bands",
                "Fit both models to the same phaseograms",
            )
    variance = 0.0
    for k, data in enumerate(bands):
        first, second = (
            expected_counts(data.edges, f.best.bands[k].parameters, f.best.theta_a_deg, f.model, 40)
            for f in (plsec, mlp)
        )
        if data.gaussian:
            variance += 4 * np.sum((first - second) ** 2 / variance_scale(data))
        else:
            variance += 4 * (data.counts / variance_scale(data)) @ np.log(first / second) ** 2
    # A photon that n bands count adds at most n times its variance in each.
    return Comparison(plsec, mlp, math.sqrt(variance * plsec.overlap), bootstrap)


def write_comparison(comparison: Comparison, path: Path) -> None:
    bootstrap = {f"bootstrap_{model}": comparison.bootstrap_p_value(model) for model in MODELS}
    content = {
        "two_delta_ln_l": comparison.two_delta_ln_l,
        "penalised_difference": comparison.advantage,
        "parameters": {fit.model: fit.parameters for fit in (comparison.plsec, comparison.mlp)},
        "sign": SIGN,
        "solution": comparison.plsec.solution,
        "verdict": comparison.verdict,
        "p_values": {"vuong": comparison.vuong_p_value, **bootstrap},
        "vuong_z": comparison.vuong_z,
        "spread": comparison.spread,
        "search_scatter": comparison.scatter if comparison.scatter < math.inf else None,
        "overlap": comparison.plsec.overlap,
        "lower_deviance": comparison.lower_deviance,
        "deviance": {fit.model: fit.best.deviance for fit in (comparison.plsec, comparison.mlp)},
        "bands": [{"name": k, "two_delta_ln_l": v} for k, v in comparison.by_band.items()],
        "flags": comparison.flags,
    }
    write_record(content, path)


@dataclass(frozen=True)
class _Stored:
    deviance: dict[Model, float]
    spread: float | None = None


def read_comparison(
    path: Path,
    bands: Sequence[Phaseogram],
    plsec: FitResult,
    mlp: FitResult,
    bootstrap: Bootstrap | None = None,
) -> Comparison:
    """The stored comparison of these fits. `bands` serve for a file that holds no spread."""
    stored = read_record(_Stored, path)
    if stored.deviance != {fit.model: fit.best.deviance for fit in (plsec, mlp)}:
        raise InputError(path, "compares other fits", "Delete it, and run the analysis again")
    if stored.spread is None:
        return compare(bands, plsec, mlp, bootstrap)
    return Comparison(plsec, mlp, stored.spread, bootstrap)
