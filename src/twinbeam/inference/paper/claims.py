"""The paper's checkable claims. Both of the scorecard's questions are asked of these."""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace

from twinbeam.inference.paper.features import Features
from twinbeam.inference.paper.tables import Published, claimed
from twinbeam.model.parameters import Model

SIZE_FACTOR, ERROR_FACTOR, RADIUS_FACTOR = 2, 3, 1.25
THETA_A, NEBULA = "Viewing angle ΘA", "ΘA matches the nebula's inclination"
PREFERRED = "Preferred model"
THETA_A_ERROR = "Statistical error of ΘA"
GEOMETRY_ERRORS = "Statistical errors of d sin θB, θC and θQ"
OTHER_AMOUNT = "it depends on the amount of data, and these are not all of 3PC's"
_NEAR_HORIZONTAL_DEG = 10
Limits = tuple[float, float]


def size_claim(paper: Published) -> tuple[str, str, Limits]:
    """The claim about 2Δln L, the paper's figure, and the values that agree with it."""
    most = math.inf if paper.preference_is_lower_limit else paper.preference * SIZE_FACTOR
    theirs = f"{'over' if paper.preference_is_lower_limit else 'about'} {paper.preference}"
    claim = f"2Δln L in favour of {paper.model.upper()}"
    return claim, theirs, (paper.preference / SIZE_FACTOR, most)


def nebula_claim(paper: Published) -> tuple[str, Limits]:
    low, high = paper.nebula_deg
    slack = claimed("nebula_agreement_deg") if low else 0
    theirs = f"{low}° to {high}°" if low else f"under {high}°"
    return f"{theirs} ({paper.nebula_source})", (low - slack, high + slack)


@dataclass(frozen=True)
class BandClaim:
    """That a feature of the solution lies within limits in each band."""

    claim: str
    theirs: str
    feature: Callable[[Features], float]
    limits: Sequence[Limits | None]
    """For each of the paper's bands; None where it makes no claim."""
    shown: str
    """Formats a value."""
    model: Model = ""
    held: bool = False
    """Whether the published solution takes it from the tables."""
    about_the_bridge: bool = False
    about_raw_counts: bool = False

    def bands(self, columns: Sequence[int]) -> list[int]:
        return [k for k, column in enumerate(columns) if self.limits[column]]

    def holds(self, features: Features, column: int) -> bool | None:
        """None if the solution cannot show it."""
        low, high = self.limits[column] or (-math.inf, math.inf)
        return None if math.isnan(value := self.feature(features)) else low <= value <= high

    def values(self, features: Sequence[Features]) -> str:
        found = map(self.feature, features)
        return ", ".join("unseen" if math.isnan(v) else self.shown.format(v) for v in found) or "-"

    @property
    def test(self) -> str:
        def words(low: float, high: float) -> str:
            if math.isinf(low) or math.isinf(high):
                side, end = ("at most", high) if math.isinf(low) else ("at least", low)
                return f"{side} {self.shown.format(end)}"
            return f"{self.shown.format(low)} to {self.shown.format(high)}"

        return "test: " + ", ".join(dict.fromkeys(words(*own) for own in self.limits if own))


def band_claims(paper: Published) -> list[BandClaim]:
    own = (*_geometry(paper), *_beam_shape(paper), *_pulse_shape(paper))
    return [replace(claim, model=paper.model) for claim in own] + list(_appendix(paper))


def _everywhere(low: float, high: float) -> list[Limits]:
    return [(low, high)] * 3


def _geometry(paper: Published) -> Iterator[BandClaim]:
    low, high = claimed("rho")
    yield BandClaim(
        "The site is near the light cylinder: d sin θB",
        f"{low} to {high}",
        Features.rho,
        _everywhere(low - 0.02, high + 0.02),
        "{:.2f}",
        held=True,
    )
    low, high = claimed("theta_q_deg")
    yield BandClaim(
        "The axis leads the site by a right angle: θQ, as a line",
        f"{low}° to {high}°",
        Features.theta_q_deg,
        _everywhere(low - 2, high + 2),
        "{:.0f}°",
        held=True,
    )
    if paper.model == "mlp":
        yield BandClaim(
            "The axis is near horizontal: its angle from the equator",
            f"up to {max(abs(band.theta_c_deg - 90) for band in paper.bands):.0f}°",
            Features.axis_elevation,
            _everywhere(-math.inf, _NEAR_HORIZONTAL_DEG),
            "{:.0f}°",
            held=True,
        )


def _beam_shape(paper: Published) -> Iterator[BandClaim]:
    def tabulated(
        claim: str, feature: Callable[[Features], float], name: str, factor: float, shown: str
    ) -> BandClaim:
        values = [getattr(band, name) for band in paper.bands]
        limits = [(value / factor, value * factor) for value in values]
        return BandClaim(claim, ", ".join(map(shown.format, values)), feature, limits, shown)

    sharpness, radius = ("β", "Ψc0") if paper.model == "plsec" else ("ζ", "Ψp0")
    claim = f"The tabulated sharpness {sharpness}"
    yield tabulated(claim, Features.sharpness, "sharpness", SIZE_FACTOR, "{:.3g}")
    claim = f"The tabulated radius {radius}"
    yield tabulated(claim, Features.radius, "psi0_deg", RADIUS_FACTOR, "{:.3g}°")
    if paper.model == "plsec":
        least = claimed("sharpness_at_least")
        yield BandClaim(
            "The beam is cut off sharply: β",
            f"about {least} or more",
            Features.sharpness,
            _everywhere(0.8 * least, math.inf),
            "{:.3g}",
        )
    else:
        yield BandClaim(
            "The beam is a hollow cone",
            "hollow",
            Features.hollowness,
            _everywhere(1, math.inf),
            "{:.0f}° past the ridge",
        )


def _pulse_shape(paper: Published) -> Iterator[BandClaim]:
    yield BandClaim(
        "Beam2 makes the bridge: its share midway from P1 to P2",
        "most",
        Features.bridge_share,
        _everywhere(0.5, math.inf),
        "{:.0%}",
        about_the_bridge=True,
    )
    yield BandClaim(
        "There is no Bridge2: Beam1's rate at the bridge's counterpart, over the bridge's",
        "none",
        Features.counterpart,
        _everywhere(-math.inf, 0.25),
        "{:.0%}",
    )
    if paper.name == "crab":
        yield BandClaim(
            "Beam1 dominates only at P1: the share of its dominant phases there",
            "all",
            Features.share_near_p1,
            _everywhere(0.8, math.inf),
            "{:.0%}",
        )
        yield BandClaim(
            "Beam1 dominates only P1's trailing wing: the share of its dominant phases there",
            "all",
            Features.trailing_share,
            _everywhere(0.8, math.inf),
            "{:.0%}",
        )
    if paper.name == "geminga":
        yield BandClaim(
            "It pulses at all phases: the background over the profile's minimum, below 3 GeV",
            ", ".join(f"{share:.0%}" for share in claimed("geminga_background_share")),
            Features.background_share,
            [(-math.inf, 0.8), (-math.inf, 0.8), None],
            "{:.0%}",
            about_raw_counts=True,
        )


def _appendix(paper: Published) -> Iterator[BandClaim]:
    if not (said := claimed("appendix").get(paper.name)):
        return

    def claim(
        words: str, theirs: str, feature: Callable[[Features], float], limits: Limits, shown: str
    ) -> BandClaim:
        words = f"With PLSEC (Appendix A): {words}"
        return BandClaim(words, theirs, feature, _everywhere(*limits), shown, "plsec")

    def between(low: float, high: float, unit: str) -> str:
        return f"about {low:g}{unit}" if low == high else f"{low:g}{unit} to {high:g}{unit}"

    low, high = said["sharpness"]
    limits = low / SIZE_FACTOR, high * SIZE_FACTOR
    yield claim("β", between(low, high, ""), Features.sharpness, limits, "{:.2g}")
    words = "Γ < 0, a hollow cone: the largest Γ where a beam shines"
    yield claim(words, "negative", Features.largest_index, (-math.inf, 0), "{:.0f}")
    low, high = said["theta_b_deg"]
    limits = low - _NEAR_HORIZONTAL_DEG, high + _NEAR_HORIZONTAL_DEG
    yield claim("θB", between(low, high, "°"), Features.site_polar_angle, limits, "{:.0f}°")
    words, limits = "θC's distance from 90°", (-math.inf, _NEAR_HORIZONTAL_DEG)
    yield claim(words, "small", Features.axis_elevation, limits, "{:.0f}°")
