"""The outcome of a joint fit."""

import math
from collections.abc import Callable, Sequence
from dataclasses import asdict, dataclass
from typing import Annotated, Any, ClassVar, Literal, Self

from pydantic import BeforeValidator, Field, PlainSerializer, model_serializer

from twinbeam.data.binned.phaseogram import Phaseogram
from twinbeam.data.binned.pulsation import SIGNIFICANT_P_VALUE
from twinbeam.fit.diagnostics import is_poor_fit
from twinbeam.fit.effort import EffortName
from twinbeam.fit.limits import THETA_A_RANGE_DEG
from twinbeam.fit.thresholds import Thresholds
from twinbeam.model.form import PAPERS, Form
from twinbeam.model.parameters import SECOND, BandParameters, Model, derive
from twinbeam.records import Rearranged

SAME_MINIMUM = 1.0
"""Searches that end within this deviance of each other reached the same depth."""

SolutionKind = Literal["free", "published", "physical", "local", "constrained", "given"]
"""How a result was found. `given` parameters were not fitted at all."""

FLAGS = {
    "simulated": "simulated data",
    "gaussian": "rates or background-subtracted counts: the likelihood is Gaussian",
    "local": "a local fit: no other minimum was looked for",
    "no_significant_pulsation": "no significant pulsation: the geometry means nothing",
    "poor_fit": "the model does not fit, so its intervals are unreliable",
    "overlapping_bands": "bands overlap, so photons count twice",
    "reduced_model": "a reduced or automatic model, so intervals may be too narrow",
    "not_converged": "not converged",
    "minimum_not_repeated": "minimum not found twice",
    "at_limit": "parameters at a limit",
}
USUAL_FLAGS = ("minimum_not_repeated", "at_limit")
"""Nearly every free fit has these, and its intervals allow for them."""
_ASK = 'for {0}, give --complexity {1}, or complexity="{1}" in Python'

StoredParameters = Annotated[BandParameters, PlainSerializer(BandParameters.to_dict)]
"""Written without the extensions that are switched off."""
_StoredForm = Annotated[
    Form, PlainSerializer(lambda form: {k: v for k, v in vars(form).items() if k != "flow" or v})
]
"""Without a flow, it has the keys that every release reads."""
_BandMinimum = Annotated[
    tuple[float, BandParameters],
    BeforeValidator(lambda stored: (stored["deviance"], stored["parameters"])),
    PlainSerializer(lambda pair: {"deviance": pair[0], "parameters": pair[1].to_dict()}),
]
_NullIfInfinite = Annotated[
    float,
    BeforeValidator(lambda value: math.inf if value is None else value),
    PlainSerializer(lambda value: value if value < math.inf else None),
]


def most_overlapping(energies: Sequence[tuple[float | None, float | None]]) -> int:
    """The most bands that count one photon, going by the limits that are known."""
    limits = [(low, high or math.inf) for low, high in energies if low is not None]
    return max((sum(lo <= start < hi for lo, hi in limits) for start, _ in limits), default=1)


@dataclass(frozen=True)
class BandFit:
    name: str
    deviance: float
    parameters: StoredParameters
    bins: int
    converged: bool
    at_limit: tuple[str, ...]
    poor_fit: bool
    emin_gev: float | None = None
    emax_gev: float | None = None
    gaussian: bool = False

    @classmethod
    def of(
        cls,
        data: Phaseogram,
        parameters: BandParameters,
        deviance: float,
        converged: bool = True,
        at_limit: tuple[str, ...] = (),
    ) -> Self:
        bins = data.counts.size
        poor_fit = is_poor_fit(deviance, bins)
        outcome = converged, at_limit, poor_fit
        return cls(data.name, deviance, parameters, bins, *outcome, *data.energies, data.gaussian)


@dataclass(frozen=True)
class Minimum:
    """One solution for all the bands."""

    theta_a_deg: float
    bands: Annotated[tuple[BandFit, ...], Field(min_length=1)]

    @property
    def deviance(self) -> float:
        return sum(band.deviance for band in self.bands)

    @model_serializer(mode="wrap")
    def _with_derived(self, fields: Callable[[Self], dict[str, Any]]) -> dict[str, Any]:
        content = {"deviance": self.deviance, **fields(self)}
        for band, stored in zip(self.bands, content["bands"], strict=True):
            if not band.gaussian:  # Fits of counts keep the keys that every release reads.
                del stored["gaussian"]
            for prefix, pair in zip(("", SECOND), band.parameters.pairs, strict=False):
                stored[f"{prefix}derived"] = asdict(derive(pair, self.theta_a_deg))
        return content


@dataclass(frozen=True)
class CurvePoint(Rearranged):
    """The lowest deviances found with ΘA held at one value."""

    theta_a_deg: float
    band_deviances: tuple[float, ...]

    @property
    def deviance(self) -> float:
        return sum(self.band_deviances)

    def derived(self) -> dict[str, Any]:
        return {"deviance": self.deviance}


@dataclass(frozen=True)
class Options:
    """Minima of each band at one ΘA, as (deviance, parameters). One for each band is a solution."""

    theta_a_deg: float
    bands: tuple[tuple[_BandMinimum, ...], ...]


@dataclass(frozen=True)
class Alternative:
    """Another form of the model, and how well it fitted."""

    form: _StoredForm
    parameters: int
    deviance: float


@dataclass(frozen=True)
class FitResult(Rearranged):
    model: Model
    best: Minimum
    other_minima: tuple[Minimum, ...]
    theta_a_curve: tuple[CurvePoint, ...]
    search_deviances: tuple[_NullIfInfinite, ...]
    """Where each independent search ended, before their finds were pooled; infinite if nowhere."""
    pulsation_p_value: float
    simulated: Annotated[bool, Field(exclude=True)]
    """Stored as one of the flags."""
    effort: EffortName
    seed: int
    survey: tuple[Options, ...] = ()
    """The searches' other finds on the grid of ΘA, up to the wide margin above the best."""
    rejected: bool = False
    """Whether the goodness-of-fit tests reject the model."""
    form: _StoredForm = PAPERS
    alternatives: tuple[Alternative, ...] = ()
    """The other forms that were fitted on the way, in order."""
    solution: SolutionKind = "free"
    origin: str = ""
    """What it started from or was held to, in words. Empty if its own search found a free fit."""

    STORED_AT: ClassVar = {
        **{f"best.{key}": key for key in ("theta_a_deg", "deviance", "bands")},
        "pulsation_p_value": "pulsation.p_value",
        "search_deviances": "searches.deviances",
        "alternatives": "rivals",
    }

    def derived(self) -> dict[str, Any]:
        total, reached = len(self.search_deviances), self.searches_at_minimum
        return {
            "flags": self.flags,
            "converged": self.converged,
            "at_limit": self.at_limit,
            "pulsation": {"significant": self.pulsed},
            "searches": {"total": total, "reached_minimum": reached},
        }

    @property
    def bins(self) -> int:
        return sum(band.bins for band in self.best.bands)

    @property
    def parameters(self) -> int:
        return self.form.parameters(self.model, len(self.best.bands))

    @property
    def aic(self) -> float:
        return self.best.deviance / self.overlap + 2 * self.parameters

    @property
    def bic(self) -> float:
        return self.best.deviance / self.overlap + self.parameters * math.log(self.bins)

    @property
    def as_alternative(self) -> Alternative:
        return Alternative(self.form, self.parameters, self.best.deviance)

    @property
    def theta_a_at_limit(self) -> bool:
        at_end = any(math.isclose(self.best.theta_a_deg, limit) for limit in THETA_A_RANGE_DEG)
        return at_end and "theta_a_deg" not in self.form.fixed

    @property
    def overlap(self) -> int:
        return most_overlapping([(band.emin_gev, band.emax_gev) for band in self.best.bands])

    @property
    def reduced(self) -> bool:
        """Whether the model has fewer terms than the paper's, or its searches began at such a one.

        The first cannot draw all of the truth, and the second knows fewer minima.
        """
        return any(each.form.degrees for each in (self.as_alternative, *self.alternatives))

    @property
    def thresholds(self) -> Thresholds:
        best, searches = self.best, self.search_deviances
        geometry = 6 * self.form.pairs * len(best.bands) + 1
        return Thresholds(best.deviance, self.bins, self.overlap, self.reduced, searches, geometry)

    @property
    def scatter(self) -> float:
        return self.thresholds.scatter

    @property
    def margin(self) -> float:
        return self.thresholds.margin

    @property
    def wide_margin(self) -> float:
        return self.thresholds.wide_margin

    @property
    def converged(self) -> bool:
        return all(band.converged for band in self.best.bands)

    @property
    def pulsed(self) -> bool:
        return self.pulsation_p_value < SIGNIFICANT_P_VALUE

    @property
    def searches_at_minimum(self) -> int:
        return sum(found < self.best.deviance + SAME_MINIMUM for found in self.search_deviances)

    @property
    def at_limit(self) -> list[str]:
        """Names such as `theta_a_deg` and `low.gamma`."""
        bands = [f"{band.name}.{name}" for band in self.best.bands for name in band.at_limit]
        return ["theta_a_deg", *bands] if self.theta_a_at_limit else bands

    @property
    def flags(self) -> list[str]:
        """The keys of FLAGS that apply."""
        raised = {
            "simulated": self.simulated,
            "gaussian": any(band.gaussian for band in self.best.bands),
            "local": self.solution == "local",
            "no_significant_pulsation": not self.pulsed,
            "poor_fit": self.rejected or any(band.poor_fit for band in self.best.bands),
            "overlapping_bands": self.overlap > 1,
            "reduced_model": self.reduced,
            "not_converged": not self.converged,
            "minimum_not_repeated": bool(self.search_deviances) and self.searches_at_minimum < 2,
            "at_limit": bool(self.at_limit),
        }
        if self.solution == "physical":  # Its intervals allow for misfit and for overlap.
            raised |= {"poor_fit": False, "overlapping_bands": False}
        return [flag for flag in FLAGS if raised[flag]]

    @property
    def form_is_unusual(self) -> bool:
        return self.form.pairs > 1 if self.solution == "physical" else self.form != PAPERS

    def __str__(self) -> str:
        return self.in_words()

    def in_words(self, interval: str = "") -> str:
        """ΘA at one minimum says little, so it comes with its 90% `interval` or a warning."""
        best, searches = self.best, len(self.search_deviances)
        lines = [f"{self.model.upper()}: deviance {best.deviance:.1f} for {self.bins} bins"]
        if self.origin:
            lines.append(f"{self.solution} solution: {self.origin}")
        if self.solution == "free" and self.form.rung:
            lines += self._complexity_lines()
        elif self.form_is_unusual:
            lines.append(f"form: {_named(self.form)} ({self.parameters} parameters)")
        for other in self.alternatives:
            lines.append(f"also tried, {_named(other.form)}: deviance {other.deviance:.1f}")
        if self.pulsed and self.solution != "physical":  # One draw's ΘA is not to be quoted.
            lines.append(f"theta_A = {best.theta_a_deg:.1f} deg {self._caveat(interval)}")
        lines += [f"band {band.name}: deviance {band.deviance:.1f}" for band in best.bands]
        if searches:
            above = f"{self.scatter:.1f} higher"
            lines.append(f"the median of {searches} independent searches ended {above}")
        lines += [f"note: {FLAGS[flag]}" for flag in self.flags if flag not in USUAL_FLAGS]
        if self.at_limit:
            lines.append(f"at a limit: {', '.join(self.at_limit)}")
        return "\n  ".join(lines)

    def _complexity_lines(self) -> list[str]:
        """The default differs between the interfaces, so a fit says which it took."""
        form = f"form: {_named(self.form)} ({self.parameters} parameters)"
        if self.alternatives:
            return [f"{form}, chosen by the counts", _ASK.format("the paper's model", "paper")]
        if self.form == PAPERS:
            return [f"{form}, the paper's model", _ASK.format("the counts' own choice", "auto")]
        return [form]

    def _caveat(self, interval: str) -> str:
        if "theta_a_deg" in self.form.fixed:
            return "(fixed)"
        if interval:
            return f"at the best fit; 90% interval: {interval}"
        return "at the best fit, which is not a measurement"


def _named(form: Form) -> str:
    return f"complexity {form.rung}" if form.rung else str(form)
