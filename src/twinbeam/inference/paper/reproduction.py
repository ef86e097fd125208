"""The published solution of one pulsar, as stored (see docs/formats.md)."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

from twinbeam.data.binned.phaseogram import Phaseogram
from twinbeam.fit.fit_file import read_fit
from twinbeam.fit.result import FitResult
from twinbeam.inference.fitted_bands import read_bands
from twinbeam.inference.paper.features import Features
from twinbeam.inference.paper.tables import Published, published
from twinbeam.inference.paths import PulsarPaths
from twinbeam.inference.wanted import Wanted
from twinbeam.model.parameters import MODELS, BandParameters, Model, derive
from twinbeam.records import read_record

GEOMETRY = ("rho", "z", "t0", "theta_c_deg", "theta_q_deg", "gamma", "sigma_ver")


@dataclass(frozen=True)
class Errors:
    """1σ by the curvature of the likelihood, in the parameter's own unit."""

    others_free: float
    others_fixed: float


@dataclass(frozen=True)
class Reproduction:
    """What the fit files do not say. All of it is about the beam shape that the paper prefers."""

    pulsar: str
    phase_shift: float
    """What must be added to the paper's phases to give the data's, to about 0.01."""
    searched: list[bool]
    """For each band: whether its shape was searched, with the bridge given to Beam2."""
    released_deviance: float
    """After going downhill with the geometry free too, as the other shape's fit does."""
    released_theta_a_deg: float
    errors: list[dict[str, Errors]]


@dataclass(frozen=True)
class Reproduced:
    name: str
    title: str
    bands: Sequence[Phaseogram]
    fits: Mapping[Model, FitResult]
    record: Reproduction
    whole_catalogue: bool
    """Whether the data are all of 3PC's, and so about as many as the paper's."""

    @classmethod
    def read(
        cls, own: PulsarPaths, wanted: Wanted, bands: Sequence[Phaseogram] = ()
    ) -> "Reproduced":
        """The `bands` are read unless given."""
        fits = {model: read_fit(own.solution("published").fit(model)) for model in MODELS}
        bands = bands or read_bands(own, fits["plsec"])
        record = read_record(Reproduction, own.reproduction)
        return cls(wanted.name, wanted.title, bands, fits, record, wanted.whole_catalogue)

    @cached_property
    def paper(self) -> Published:
        return published(self.record.pulsar)

    @property
    def fit(self) -> FitResult:
        """With the paper's beam shape."""
        return self.fits[self.paper.model]

    @property
    def other(self) -> FitResult:
        return next(fit for fit in self.fits.values() if fit is not self.fit)

    @property
    def simulated(self) -> bool:
        return self.fit.simulated

    @cached_property
    def columns(self) -> list[int]:
        """The paper's band for each of ours."""
        return self.paper.columns([band.emin_gev for band in self.fit.best.bands])

    @cached_property
    def theirs(self) -> list[BandParameters]:
        return [self.paper.bands[k] for k in self.columns]

    @property
    def preference(self) -> float:
        """2Δln L in favour of the paper's shape, with the geometry of both let go."""
        return self.other.best.deviance - self.record.released_deviance

    def features(self, fit: FitResult) -> list[Features]:
        found = []
        for band, theirs in zip(fit.best.bands, self.theirs, strict=True):
            moved = replace(theirs, t0=theirs.t0 + self.record.phase_shift)
            at = derive(moved, self.paper.theta_a_deg)
            found.append(Features(band.parameters, fit.best.theta_a_deg, fit.model, (at.t1, at.t2)))
        return found
