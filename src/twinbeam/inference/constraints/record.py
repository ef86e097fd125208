"""Limits from outside the data, and the record of a fit within them (see docs/formats.md)."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any, Self

from twinbeam.errors import InputError
from twinbeam.files import read_json
from twinbeam.fit.fit_file import read_fit
from twinbeam.fit.result import FitResult, Minimum
from twinbeam.inference.paths import FitPaths
from twinbeam.model.form import Form
from twinbeam.model.parameters import BandParameters, Model
from twinbeam.records import FORMAT_VERSION, Rearranged, as_record, read_record

Limits = Mapping[str, tuple[float, float]]
"""By the names of `BandParameters.flat`. Equal ends fix a value."""

_TURNS = {"t0": 1.0, "theta_q_deg": 360.0}


def overshoot(band: BandParameters, own: Limits) -> dict[str, float]:
    """How far beyond its limits each parameter is, with the sign of the side."""
    values, beyond = band.flat(), {}
    for name, (low, high) in own.items():
        value = values[name]
        if turn := _TURNS.get(name):
            value -= turn * round((value - (low + high) / 2) / turn)
        beyond[name] = value - min(max(value, low), high)
    return beyond


@dataclass(frozen=True)
class Constraint:
    name: str
    theta_a_deg: tuple[float, float] | None
    bands: Sequence[Limits]

    def allows(self, minimum: Minimum) -> bool:
        low, high = self.theta_a_deg or (0, 90)
        pairs = zip(minimum.bands, self.bands, strict=True)
        beyond = (any(overshoot(band.parameters, own).values()) for band, own in pairs)
        return low <= minimum.theta_a_deg <= high and not any(beyond)

    def in_words(self, bands: Sequence[str]) -> str:
        limits = {"theta_a_deg": self.theta_a_deg} if self.theta_a_deg else {}
        for band, own in zip(bands, self.bands, strict=True):
            for name, ends in own.items():
                everywhere = all(other.get(name) == ends for other in self.bands)
                limits[name if everywhere else f"{band}.{name}"] = ends
        return "; ".join(
            f"{name} = {low:g}" if low == high else f"{name} {low:g} to {high:g}"
            for name, (low, high) in limits.items()
        )

    @classmethod
    def from_dict(cls, content: Mapping[str, Any]) -> Self:
        return as_record(cls, content, "the constraint")


@dataclass(frozen=True)
class ConstrainedFit(Rearranged):
    constraint: Constraint
    model: Model
    best: Minimum | None
    """None if no solution within the limits passed the fitter's final checks."""
    free_deviance: float
    simulated: bool

    @property
    def cost(self) -> float | None:
        return self.best.deviance - self.free_deviance if self.best else None

    def derived(self) -> dict[str, Any]:
        return {"cost": self.cost}

    def against(self, free: FitResult) -> Self:
        """A constraint that one of the free fit's minima meets costs no more than that one does."""
        allowed = filter(self.constraint.allows, (free.best, *free.other_minima))
        best = min(filter(None, (self.best, *allowed)), key=lambda m: m.deviance, default=None)
        return replace(self, best=best, free_deviance=free.best.deviance)

    def reading(self, margin: float) -> str:
        if self.cost is None:
            return "no fit found"
        return "allowed" if self.cost <= margin else "disfavoured"

    def as_fit(self, free: FitResult | None, source: object) -> FitResult:
        """The `free` fit tells what this record does not, such as the form."""
        if not (best := self.best):
            cause = "no fit was found within the constraint"
            raise InputError(source, cause, "Widen its limits, or give the search more effort")
        limits = self.constraint.in_words([band.name for band in best.bands])
        origin = f"held to {limits}, at a cost in deviance of {self.cost:+.1f}"
        bare = FitResult(self.model, best, (), (), (), 0.0, self.simulated, "standard", 0)
        if not free:
            form = Form(pairs=len(best.bands[0].parameters.pairs))
            return replace(bare, form=form, solution="constrained", origin=origin)
        kept = {key: getattr(free, key) for key in ("pulsation_p_value", "effort", "seed", "form")}
        return replace(bare, **kept, solution="constrained", origin=origin)


def read_any_fit(path: Path) -> FitResult:
    """A fit, or one of the workflow's constrained fits, whose free fit lies a folder up."""
    if "constraint" not in read_json(path, FORMAT_VERSION):
        return read_fit(path)
    found = read_record(ConstrainedFit, path)
    free = FitPaths(path.absolute().parents[1]).fit(found.model)
    return found.as_fit(read_fit(free) if free.is_file() else None, path)
