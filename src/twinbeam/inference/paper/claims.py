"""The paper's checkable claims. Each solution is asked about these."""

import math
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace

from twinbeam.inference.paper.features import Features
from twinbeam.inference.paper.tables import Published, claimed
from twinbeam.inference.pulses.pole import ALIGNED_DEG
from twinbeam.model.parameters import Model

SIZE_FACTOR, ERROR_FACTOR, RADIUS_FACTOR = 2, 3, 1.25
THETA_A, NEBULA = "Viewing angle ΘA", "ΘA matches the nebula's inclination"
PREFERRED, POLE = "Preferred model", "The magnetic pole"
THETA_A_ERROR = "Statistical error of ΘA"
GEOMETRY_ERRORS = "Statistical errors of d sin θB, θC and θQ"
OTHER_AMOUNT = "It depends on the amount of data, and these are not all of 3PC's."
NO_PULSE = "There is no significant pulsation."
SAME_THETA_A_DEG = 10
_NEAR_HORIZONTAL_DEG = 10
Limits = tuple[float, float]


@dataclass(frozen=True)
class Judgement:
    """One solution's answer on one claim."""

    claim: str
    ours: str
    """In sentences, as is the note."""
    outcome: str
    rule: str
    note: str = ""

    @property
    def reasons(self) -> str:
        return f"{self.ours} {self.note}".strip()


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


def statements(paper: Published) -> dict[str, str]:
    """Each claim that is not about single bands, as a sentence."""
    shape, (size, figure, _) = paper.model.upper(), size_claim(paper)
    nebula, (low, high) = nebula_claim(paper)
    to_pass = f" To pass, ΘA must be {low:g}° to {min(high, 90):g}°." if low else ""
    return {
        THETA_A: f"The viewing angle ΘA is {paper.theta_a_deg:.1f}°. To pass, it must be within"
        f" {SAME_THETA_A_DEG}° of that.",
        NEBULA: f"ΘA matches the nebula's inclination, which is {nebula}.{to_pass}",
        PREFERRED: f"{shape} is the better beam shape.",
        POLE: "The magnetic pole lies at the azimuth of one beam's axis. To pass, the radio peak"
        f" must put it within {ALIGNED_DEG}° of one, as chance does one time in three.",
        size: f"2Δln L in favour of {shape} is {figure}.",
        THETA_A_ERROR: "The statistical error of ΘA is at most"
        f" {percent(claimed('theta_a_error'))}.",
        GEOMETRY_ERRORS: "The statistical errors of d sin θB, θC and θQ are at most"
        f" {percent(claimed('geometry_error'))}.",
    }


def percent(share: float) -> str:
    return f"{float(f'{100 * share:.2g}'):g}%"


def listed(words: Iterable[str]) -> str:
    """Such as "a, b and c"."""
    *first, last = words
    return f"{', '.join(first)} and {last}" if first else last


@dataclass(frozen=True)
class BandClaim:
    """That a feature of the solution lies within limits in each band."""

    claim: str
    """As a sentence."""
    quantity: str
    """What the feature is called within a sentence."""
    feature: Callable[[Features], float]
    limits: Sequence[Limits | None]
    """For each of the paper's bands; None where it makes no claim."""
    shown: str
    """Formats a value."""
    model: Model = ""
    tabulated: bool = False
    """Whether it only repeats values of the tables."""
    about_raw_counts: bool = False

    def bands(self, columns: Sequence[int]) -> list[int]:
        return [k for k, column in enumerate(columns) if self.limits[column]]

    def holds(self, features: Features, column: int) -> bool | None:
        """None if the solution cannot show it."""
        return None if math.isnan(value := self.feature(features)) else self.allows(value, column)

    def allows(self, value: float, column: int) -> bool:
        low, high = self.limits[column] or (-math.inf, math.inf)
        return low <= value <= high

    def values(self, features: Sequence[Features]) -> str:
        """Such as "β is 10.5, 19.7 and 33"."""
        found = [
            "not seen" if math.isnan(v) else self.shown.format(v)
            for v in map(self.feature, features)
        ]
        return f"{self.quantity} is {listed(found)}" if found else "none of our bands tests it"

    @property
    def statement(self) -> str:
        """The claim and its test."""

        def words(low: float, high: float) -> str:
            if math.isinf(low) or math.isinf(high):
                side, end = ("at most", high) if math.isinf(low) else ("at least", low)
                return f"{side} {self.shown.format(end)}"
            return f"{self.shown.format(low)} to {self.shown.format(high)}"

        ranges = [words(*own) for own in self.limits if own]
        allowed = ranges[0] if len(set(ranges)) == 1 else listed(ranges)
        return f"{self.claim} To pass, {self.quantity} must be {allowed}."


def band_claims(paper: Published) -> list[BandClaim]:
    own = (*_geometry(paper), *_beam_shape(paper), *_pulse_shape(paper))
    return [replace(claim, model=paper.model) for claim in own] + list(_appendix(paper))


def _everywhere(low: float, high: float) -> list[Limits]:
    return [(low, high)] * 3


def _geometry(paper: Published) -> Iterator[BandClaim]:
    low, high = claimed("rho")
    yield BandClaim(
        f"The site is near the light cylinder, at d sin θB = {low} to {high}.",
        "d sin θB",
        Features.rho,
        _everywhere(low - 0.02, high + 0.02),
        "{:.2f}",
        tabulated=True,
    )
    low, high = claimed("theta_q_deg")
    yield BandClaim(
        f"The beam's axis leads the site by about a right angle, at θQ = {low}° to {high}°.",
        "θQ (modulo 180°)",
        Features.theta_q_deg,
        _everywhere(low - 2, high + 2),
        "{:.0f}°",
        tabulated=True,
    )
    if paper.model == "mlp":
        most = max(abs(band.theta_c_deg - 90) for band in paper.bands)
        yield BandClaim(
            f"The beam's axis is near horizontal, within {most:.0f}° of the equator.",
            "its angle from the equator",
            Features.axis_elevation,
            _everywhere(-math.inf, _NEAR_HORIZONTAL_DEG),
            "{:.0f}°",
            tabulated=True,
        )


def _beam_shape(paper: Published) -> Iterator[BandClaim]:
    def tabulated(
        what: str,
        symbol: str,
        feature: Callable[[Features], float],
        name: str,
        factor: float,
        shown: str,
    ) -> BandClaim:
        values = [getattr(band, name) for band in paper.bands]
        limits = [(value / factor, value * factor) for value in values]
        claim = f"The tabulated {what} {symbol} is {listed(map(shown.format, values))}."
        return BandClaim(claim, symbol, feature, limits, shown, tabulated=True)

    sharpness, radius = ("β", "Ψc0") if paper.model == "plsec" else ("ζ", "Ψp0")
    yield tabulated("sharpness", sharpness, Features.sharpness, "sharpness", SIZE_FACTOR, "{:.3g}")
    yield tabulated("radius", radius, Features.radius, "psi0_deg", RADIUS_FACTOR, "{:.3g}°")
    if paper.model == "plsec":
        least = claimed("sharpness_at_least")
        yield BandClaim(
            f"The beam is cut off sharply, with β of about {least} or more.",
            "β",
            Features.sharpness,
            _everywhere(0.8 * least, math.inf),
            "{:.3g}",
            tabulated=True,
        )
    else:
        yield BandClaim(
            "The beam is a hollow cone.",
            "the angle by which we see past its ridge",
            Features.hollowness,
            _everywhere(1, math.inf),
            "{:.0f}°",
        )


def _pulse_shape(paper: Published) -> Iterator[BandClaim]:
    yield BandClaim(
        "Beam2 makes the bridge between P1 and P2.",
        "its share of the bridge",
        Features.bridge_share,
        _everywhere(0.5, math.inf),
        "{:.0%}",
    )
    yield BandClaim(
        "There is no Bridge2: Beam1 has no counterpart to the bridge.",
        "the counterpart's rate relative to the bridge's",
        Features.counterpart,
        _everywhere(-math.inf, 0.25),
        "{:z.0%}",
    )
    if paper.name == "crab":
        yield BandClaim(
            "Beam1 dominates only at P1.",
            "the share of its dominant phases that lie there",
            Features.share_near_p1,
            _everywhere(0.8, math.inf),
            "{:.0%}",
        )
        yield BandClaim(
            "Beam1 dominates only P1's trailing wing.",
            "the share of its dominant phases that lie there",
            Features.trailing_share,
            _everywhere(0.8, math.inf),
            "{:.0%}",
        )
    if paper.name == "geminga":
        shares = listed(f"{share:.0%}" for share in claimed("geminga_background_share"))
        yield BandClaim(
            f"It pulses at all phases: below 3 GeV, the background is only {shares} of the"
            " profile's minimum.",
            "the background's share",
            Features.background_share,
            [(-math.inf, 0.8), (-math.inf, 0.8), None],
            "{:.0%}",
            about_raw_counts=True,
        )


def _appendix(paper: Published) -> Iterator[BandClaim]:
    if not (said := claimed("appendix").get(paper.name)):
        return

    def claim(
        words: str, quantity: str, feature: Callable[[Features], float], limits: Limits, shown: str
    ) -> BandClaim:
        words = f"With PLSEC (Appendix A), {words}."
        return BandClaim(words, quantity, feature, _everywhere(*limits), shown, "plsec")

    def between(low: float, high: float, unit: str) -> str:
        return f"about {low:g}{unit}" if low == high else f"{low:g}{unit} to {high:g}{unit}"

    low, high = said["sharpness"]
    limits = low / SIZE_FACTOR, high * SIZE_FACTOR
    yield claim(f"β is {between(low, high, '')}", "β", Features.sharpness, limits, "{:.2g}")
    words = "Γ is negative, so the beam is a hollow cone"
    yield claim(
        words, "the largest Γ where a beam shines", Features.largest_index, (-math.inf, 0), "{:.0f}"
    )
    low, high = said["theta_b_deg"]
    limits = low - _NEAR_HORIZONTAL_DEG, high + _NEAR_HORIZONTAL_DEG
    yield claim(
        f"θB is {between(low, high, '°')}", "θB", Features.site_polar_angle, limits, "{:.0f}°"
    )
    words, limits = "θC is near 90°", (-math.inf, _NEAR_HORIZONTAL_DEG)
    yield claim(words, "its distance from 90°", Features.axis_elevation, limits, "{:.0f}°")
