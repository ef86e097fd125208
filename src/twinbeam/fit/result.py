"""The outcome of a joint fit."""

import math
from dataclasses import asdict, dataclass
from statistics import median_high
from typing import Any, Literal, Self

from scipy.special import chdtri

from twinbeam.data.binned.pulsation import SIGNIFICANT_P_VALUE
from twinbeam.fit.effort import EffortName
from twinbeam.fit.limits import VIEW_RANGE_DEG
from twinbeam.model.form import PAPERS, Form
from twinbeam.model.parameters import SECOND, BandParameters, Model, derive

_THREE_SIGMA = 0.0027
NINETY_PERCENT_RISE = 14
"""The rise in deviance within which simulations find one true quantity 90% of the time."""
SAME_MINIMUM = 1.0
"""Searches that end within this deviance of each other reached the same depth."""

Solution = Literal["free", "published", "local", "constrained", "given"]
"""How a result was found. `given` parameters were not fitted at all."""

FLAGS = {
    "simulated": "simulated data",
    "local": "a local fit: no other minimum was looked for",
    "no_significant_pulsation": "no significant pulsation: the geometry means nothing",
    "poor_fit": "the model does not fit, so its intervals are unreliable",
    "overlapping_bands": "bands overlap, so photons count twice",
    "reduced_model": "a reduced or automatic model, so intervals may be too narrow",
    "not_converged": "not converged",
    "minimum_not_repeated": "minimum not found twice",
    "at_limit": "parameters at a limit",
}


@dataclass(frozen=True)
class BandFit:
    name: str
    deviance: float
    parameters: BandParameters
    bins: int
    converged: bool
    at_limit: tuple[str, ...]
    poor_fit: bool
    emin_gev: float | None = None
    emax_gev: float | None = None


@dataclass(frozen=True)
class Minimum:
    """One solution for all the bands."""

    theta_a_deg: float
    bands: tuple[BandFit, ...]

    @property
    def deviance(self) -> float:
        return sum(band.deviance for band in self.bands)

    def to_dict(self) -> dict[str, Any]:
        bands = [
            {
                **asdict(band),
                "parameters": band.parameters.to_dict(),
                **{
                    f"{prefix}derived": asdict(derive(pair, self.theta_a_deg))
                    for prefix, pair in zip(("", SECOND), band.parameters.pairs, strict=False)
                },
            }
            for band in self.bands
        ]
        return {"theta_a_deg": self.theta_a_deg, "deviance": self.deviance, "bands": bands}

    @classmethod
    def from_dict(cls, content: dict[str, Any]) -> Self:
        bands = []
        for stored in content["bands"]:
            fields = {key: stored[key] for key in BandFit.__dataclass_fields__}
            fields["parameters"] = BandParameters.from_dict(stored["parameters"])
            fields["deviance"] = float(stored["deviance"])
            fields["at_limit"] = tuple(stored["at_limit"])
            bands.append(BandFit(**fields))
        return cls(float(content["theta_a_deg"]), tuple(bands))


@dataclass(frozen=True)
class ViewPoint:
    """The lowest deviances found with ΘA held at one value."""

    theta_a_deg: float
    band_deviances: tuple[float, ...]

    @property
    def deviance(self) -> float:
        return sum(self.band_deviances)


@dataclass(frozen=True)
class Options:
    """Minima of each band at one ΘA, as (deviance, parameters). One for each band is a solution."""

    theta_a_deg: float
    bands: tuple[tuple[tuple[float, BandParameters], ...], ...]

    def to_dict(self) -> dict[str, Any]:
        bands = [
            [{"deviance": d, "parameters": p.to_dict()} for d, p in band] for band in self.bands
        ]
        return {"theta_a_deg": self.theta_a_deg, "bands": bands}

    @classmethod
    def from_dict(cls, content: dict[str, Any]) -> Self:
        bands = (
            tuple((float(o["deviance"]), BandParameters.from_dict(o["parameters"])) for o in band)
            for band in content["bands"]
        )
        return cls(float(content["theta_a_deg"]), tuple(bands))


@dataclass(frozen=True)
class Rival:
    form: Form
    parameters: int
    deviance: float


@dataclass(frozen=True)
class FitResult:
    model: Model
    best: Minimum
    other_minima: tuple[Minimum, ...]
    theta_a_curve: tuple[ViewPoint, ...]
    search_deviances: tuple[float, ...]
    """Where each independent search ended, before their finds were pooled; infinite if nowhere."""
    pulsation_p_value: float
    simulated: bool
    effort: EffortName
    seed: int
    survey: tuple[Options, ...] = ()
    """The searches' other finds on the grid of ΘA, up to the wide margin above the best."""
    rejected: bool = False
    """Whether the goodness-of-fit tests reject the model."""
    form: Form = PAPERS
    rivals: tuple[Rival, ...] = ()
    """The other forms that were fitted on the way, in order."""
    solution: Solution = "free"
    origin: str = ""
    """For any but the free solution: what it started from or was held to, in words."""

    @property
    def bins(self) -> int:
        return sum(band.bins for band in self.best.bands)

    @property
    def parameters(self) -> int:
        return self.form.parameters(self.model, len(self.best.bands))

    @property
    def bic(self) -> float:
        return self.best.deviance / self.overlap + self.parameters * math.log(self.bins)

    @property
    def as_rival(self) -> Rival:
        return Rival(self.form, self.parameters, self.best.deviance)

    @property
    def theta_a_at_limit(self) -> bool:
        at_end = any(math.isclose(self.best.theta_a_deg, limit) for limit in VIEW_RANGE_DEG)
        return at_end and "theta_a_deg" not in self.form.fixed

    @property
    def overlap(self) -> int:
        """The most bands that count one photon, going by the limits that are known."""
        bands = self.best.bands
        limits = [(b.emin_gev, b.emax_gev or math.inf) for b in bands if b.emin_gev is not None]
        return max((sum(lo <= start < hi for lo, hi in limits) for start, _ in limits), default=1)

    @property
    def inflation(self) -> float:
        """How much a poor fit, and photons counted twice, may magnify a difference in deviance."""
        misfit = self.best.deviance / self.bins
        return max(misfit, 1) * self.overlap

    @property
    def reduced(self) -> bool:
        """Whether the model has fewer terms than the paper's, or its searches began at such a one.

        The first cannot draw all of the truth, and the second knows fewer minima.
        """
        return any(each.form.degrees for each in (self.as_rival, *self.rivals))

    @property
    def leeway(self) -> float:
        """The factor on a calibrated rise in deviance."""
        return self.inflation * (2 if self.reduced else 1)

    @property
    def scatter(self) -> float:
        """How far above the result the middle independent search ended."""
        return max(median_high(self.search_deviances or [0]) - self.best.deviance, 0)

    @property
    def margin(self) -> float:
        """About one quantity, a smaller difference in deviance than this decides nothing."""
        return NINETY_PERCENT_RISE * self.leeway + self.scatter

    @property
    def wide_margin(self) -> float:
        """The same for the geometry as a whole: 3σ for six parameters a band and pair, and ΘA."""
        parameters = 6 * self.form.pairs * len(self.best.bands) + 1
        return float(chdtri(parameters, _THREE_SIGMA)) * self.inflation + self.scatter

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
        return ["theta_a_deg"] * self.theta_a_at_limit + bands

    @property
    def flags(self) -> list[str]:
        """The keys of FLAGS that apply."""
        raised = {
            "simulated": self.simulated,
            "local": self.solution == "local",
            "no_significant_pulsation": not self.pulsed,
            "poor_fit": self.rejected or any(band.poor_fit for band in self.best.bands),
            "overlapping_bands": self.overlap > 1,
            "reduced_model": self.reduced,
            "not_converged": not self.converged,
            "minimum_not_repeated": bool(self.search_deviances) and self.searches_at_minimum < 2,
            "at_limit": bool(self.at_limit),
        }
        return [flag for flag in FLAGS if raised[flag]]

    def __str__(self) -> str:
        best, bins, searches = self.best, self.bins, len(self.search_deviances)
        repeats = (
            f"  {self.searches_at_minimum} of {searches} independent searches reached this minimum"
        )
        lines = [
            f"{self.model.upper()}: deviance {best.deviance:.1f} for {bins} bins",
            *[f"  {self.solution} solution: {self.origin}"] * bool(self.origin),
            *([f"  form: {self.form} ({self.parameters} parameters)"] * (self.form != PAPERS)),
            *(f"  for comparison, {r.form}: deviance {r.deviance:.1f}" for r in self.rivals),
            *([f"  theta_A = {best.theta_a_deg:.1f} deg"] if self.pulsed else []),
            *(f"  band {band.name}: deviance {band.deviance:.1f}" for band in best.bands),
            *[repeats] * bool(searches),
            *(f"  note: {FLAGS[flag]}" for flag in self.flags if flag != "at_limit"),
            *([f"  at a limit: {', '.join(self.at_limit)}"] if self.at_limit else []),
        ]
        return "\n".join(lines)
