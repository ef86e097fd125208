"""The scorecard's third question: how probable is each claim, under the physical priors?"""

import math
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from twinbeam.data.binned.phaseogram import Array
from twinbeam.inference.extensions.answers import main_peaks
from twinbeam.inference.paper import claims
from twinbeam.inference.paper.claims import BandClaim
from twinbeam.inference.paper.features import EDGES, Features
from twinbeam.inference.posterior.record import Posterior
from twinbeam.inference.posterior.systematic import applies_under, moved_draws
from twinbeam.inference.pulses.pole import ALIGNED_DEG, pole_offsets
from twinbeam.inference.solutions.physical import PhysicalSolution
from twinbeam.model.canonical import order_beams, quiet_phase
from twinbeam.model.equations import beam_counts
from twinbeam.records import read_record, write_record

_DRAWS = 50
_ASSUMED = (Features.rho, Features.hollowness)
_PLACE: dict[object, str] = {Features.rho: "rho", Features.site_polar_angle: "theta_b_deg"}
RULE = (
    "The share of the posterior's draws in which the claim passes its test in every band. For the"
    f" viewing angle the test is to lie within {claims.SAME_THETA_A_DEG}° of the paper's, and for"
    " the preferred shape it is the Bayes factor at even odds. The viewing angle and the site's"
    " place include the systematic error, which is measured on nebulae and orbits. Other claims"
    f" take {_DRAWS} draws, so they are good to about 7 points. A claim on which a prior is"
    " centred is marked as assumed: a high probability is then no evidence for it. A low one does"
    " not refute a claim either: the paper's own beam shapes lie far outside these priors."
)


@dataclass(frozen=True)
class Chance:
    claim: str
    probability: float
    assumed: bool = False
    fault: str = ""
    """Of the posterior that it comes from. With one, it must not be quoted."""

    @property
    def in_words(self) -> str:
        percent = round(100 * self.probability)
        return "Under 2%" if percent < 2 else "Over 98%" if percent > 98 else f"{percent}%"


@dataclass(frozen=True)
class _Stored:
    pulsars: dict[str, list[Chance]]


def write_chances(by_pulsar: dict[str, list[Chance]], path: Path) -> None:
    """They take seconds a pulsar, and two scorecards show them."""
    write_record(_Stored(by_pulsar), path)


def read_chances(path: Path) -> dict[str, list[Chance]]:
    return read_record(_Stored, path).pulsars


def chances(pulsar: PhysicalSolution) -> list[Chance]:
    """None for a pulsar that is not the paper's, or without a pulse or the paper's beam shape."""
    paper = None if pulsar.paper and pulsar.paper.is_follow_up else pulsar.paper
    found = pulsar.estimates.get(paper.model) if paper else None
    if not (paper and found and found.draws and found.fit.pulsed and found.fit.form.pairs == 1):
        return []
    theta_a, given = _in_total(found, "theta_a_deg"), bool(found.sampling.priors["theta_a_deg"])
    _, (low, high) = claims.nebula_claim(paper)
    near = np.abs(theta_a - paper.theta_a_deg) <= claims.SAME_THETA_A_DEG
    rows = [
        Chance(claims.THETA_A, float(near.mean()), given, found.fault),
        Chance(
            claims.NEBULA, float(((low <= theta_a) & (theta_a <= high)).mean()), given, found.fault
        ),
    ]
    # A Bayes factor that has converged holds even for a shape that fits badly.
    if (factor := pulsar.plsec_over_mlp) and factor.converged:
        ln_odds = factor.ln_value * (1 if paper.model == "plsec" else -1)
        rows.append(Chance(claims.PREFERRED, (1 + math.tanh(ln_odds / 2)) / 2))
    if radio := pulsar.pulses and pulsar.pulses.radio:
        aligned = np.abs(pole_offsets(found.draws.columns, radio.phase)) <= ALIGNED_DEG
        rows.append(Chance(claims.POLE, float(aligned.mean()), fault=found.fault))
    tested = {claim.model for claim in claims.band_claims(paper)} & set(pulsar.estimates)
    drawn = {model: _features(pulsar.estimates[model]) for model in tested}
    return rows + [
        _in_bands(claim, drawn[claim.model], pulsar)
        for claim in claims.band_claims(paper)
        if claim.model in drawn and claim.bands(pulsar.columns)
        if not (claim.about_raw_counts and pulsar.weighted)
    ]


def _in_bands(claim: BandClaim, drawn: list[list[Features]], pulsar: PhysicalSolution) -> Chance:
    columns, fault = pulsar.columns, pulsar.estimates[claim.model].fault
    chosen = claim.bands(columns)
    if name := _PLACE.get(claim.feature):
        values = _in_total(pulsar.estimates[claim.model], name)
        held = [all(claim.allows(value, columns[k]) for k in chosen) for value in values]
    else:
        held = [all(claim.holds(bands[k], columns[k]) for k in chosen) for bands in drawn]
    given = pulsar.estimates[claim.model].sampling.priors["theta_q_deg"]
    assumed = claim.feature in _ASSUMED or (claim.feature is Features.theta_q_deg and bool(given))
    return Chance(claim.claim, float(np.mean(held)), assumed, fault)


def _in_total(found: Posterior, name: str) -> Array:
    """The draws of a value that has a systematic error, with that error."""
    assert found.draws
    if not applies_under(found.sampling.priors["theta_a_deg"]):
        return found.draws.columns[name]
    return moved_draws(found.draws.columns, np.random.default_rng(0))[name]


def _features(found: Posterior) -> list[list[Features]]:
    """For each draw and band, with Beam1 as the beam of the first pulse, as in the paper."""
    assert found.draws
    best, model, drawn = found.fit.best, found.fit.model, []
    peak = [band.parameters for band in best.bands]
    quiet = quiet_phase(peak, best.theta_a_deg, model)
    pulsed = sum(beam_counts(EDGES, band, best.theta_a_deg, model, 8).sum(axis=0) for band in peak)
    first, second = sorted(quiet + (EDGES[k] - quiet) % 1 for k in main_peaks(np.asarray(pulsed)))
    for row, theta_a in enumerate(found.draws.columns["theta_a_deg"][:_DRAWS]):
        bands = [found.draws.band(row, band.name, band.parameters) for band in best.bands]
        ordered = order_beams(bands, theta_a, model, quiet)
        drawn.append([Features(band, theta_a, model, (first, second)) for band in ordered])
    return drawn
