"""The scorecard's second question: do the data require each claim, if any solution may answer?"""

import math
from collections.abc import Iterable, Iterator
from dataclasses import replace
from functools import cache
from statistics import median

from twinbeam.fit.thresholds import NINETY_PERCENT_RISE
from twinbeam.inference.comparison.shapes import RULE
from twinbeam.inference.intervals.record import Interval
from twinbeam.inference.paper import claims
from twinbeam.inference.paper.claims import BandClaim, Judgement, percent
from twinbeam.inference.paper.features import Features
from twinbeam.inference.paper.tables import claimed
from twinbeam.inference.scorecard.known_solutions import Evidence
from twinbeam.inference.solutions.free import FreeSolution

MARGINS = (
    f"The margin is the difference in deviance D that decides nothing: {NINETY_PERCENT_RISE} (from"
    " simulations, and scaled up for a poor fit, a reduced model or bands that overlap), plus how"
    " far above the result the median independent search ended. The wide margin starts from 3σ for"
    " the whole geometry; even the true geometry can lie about that far above a free fit."
    " The known solutions are the minima that the searches met, and the fits under the paper's"
    " geometry. They are a sample, so each difference in D is an upper bound. The data"
    " require a claim if it agrees by its rule, and speak against it if it disagrees. In every"
    " other case they cannot tell."
)
RULES = {
    "angle": "Disagrees if the paper's ΘA is outside our 90% interval, and the best fit there is"
    f" beyond the margin. Agrees if it is inside, and all the interval is within"
    f" {claims.SAME_THETA_A_DEG}°"
    " of it.",
    "nebula": "Agrees if all our 90% interval is within"
    f" {claimed('nebula_agreement_deg')}° of the nebula's range (or under its upper limit), and"
    " disagrees if none is. That is the largest difference that the paper accepts.",
    "model": f"Agrees or disagrees by the comparison's verdict. {RULE}",
    "size": f"Agrees if ours is within a factor of {claims.SIZE_FACTOR} of the paper's, and"
    " disagrees if it is outside that by more than the margin plus 3σ of counting noise.",
    "solutions": "Take the best known solution that passes the test in every band, and the best"
    " that fails it in some band. Agrees or disagrees if only one of the two is within the wide"
    " margin.",
    "errors": "Ours is half the width of the 68% interval, over the best value; for the geometry,"
    f" the median over the bands and parameters. Disagrees if it is over {claims.ERROR_FACTOR}"
    " times the paper's limit, and agrees if it is within that limit.",
}


@cache
def judge_free(pulsar: FreeSolution) -> list[Judgement]:
    """No rows for a pulsar that is not the paper's."""
    if not (pulsar.geometry_search and pulsar.paper):
        return []
    known = {model: Evidence(pulsar, model) for model in pulsar.estimates}
    found, evidence = pulsar.estimates[pulsar.paper.model], known[pulsar.paper.model]
    angles = f"The 90% interval of ΘA is {found.theta_a_in_words()}."
    rows = [
        _viewing_angle(evidence, angles),
        _nebula(evidence, angles),
        *_preference(pulsar, evidence),
        *(_by_solutions(pulsar, known.get(c.model), c) for c in claims.band_claims(pulsar.paper)),
        *(_if_comparable(pulsar, row) for row in _errors(evidence)),
    ]
    if not found.fit.pulsed:
        return [_withheld(replace(row, ours=""), claims.NO_PULSE) for row in rows]
    return rows if found.reliable else list(map(_under_a_poor_fit, rows))


def _under_a_poor_fit(row: Judgement) -> Judgement:
    """Vuong's test holds for wrong models too, but intervals and margins do not."""
    if row.rule in ("model", "size"):
        return replace(row, note=row.note or "The paper's model does not fit.")
    return _withheld(row, f"{row.note} The model does not fit.".lstrip())


def _withheld(row: Judgement, why: str) -> Judgement:
    return replace(row, outcome="cannot tell", note=why)


def _if_comparable(pulsar: FreeSolution, row: Judgement) -> Judgement:
    return row if pulsar.whole_catalogue else _withheld(row, claims.OTHER_AMOUNT)


def _unanimous(votes: Iterable[bool | None]) -> str:
    cast = set(votes)
    return "agrees" if cast == {True} else "disagrees" if cast == {False} else "cannot tell"


def _viewing_angle(evidence: Evidence, ours: str) -> Judgement:
    theirs, excess = evidence.paper.theta_a_deg, evidence.excess_at_published_theta_a
    pieces = evidence.allowed_theta_a
    inside = any(low - 0.5 <= theirs <= high + 0.5 for low, high in pieces)
    pinned = all(abs(end - theirs) <= claims.SAME_THETA_A_DEG for piece in pieces for end in piece)
    verdict = "cannot tell"
    if not inside and math.inf > excess > evidence.fit.margin:
        verdict = "disagrees"
    elif inside and pinned:
        verdict = "agrees"
    if excess < math.inf:
        ours += f" At the paper's angle, the deviance is {excess:.0f} above the lowest."
    return Judgement(claims.THETA_A, ours, verdict, "angle")


def _nebula(evidence: Evidence, ours: str) -> Judgement:
    (_, (low, high)), pieces = claims.nebula_claim(evidence.paper), evidence.allowed_theta_a
    wholly = all(low <= first and last <= high for first, last in pieces)
    partly = any(low <= last and first <= high for first, last in pieces)
    return Judgement(claims.NEBULA, ours, _unanimous([wholly, partly]), "nebula")


def _preference(pulsar: FreeSolution, evidence: Evidence) -> list[Judgement]:
    paper, comparison = evidence.paper, pulsar.comparison
    claim, _, (least, most) = claims.size_claim(paper)
    which = Judgement(claims.PREFERRED, "", "cannot tell", "model")
    size = Judgement(claim, "", "cannot tell", "size")
    if comparison is None:
        return [_withheld(row, "Only one beam shape was fitted.") for row in (which, size)]

    ours = comparison.two_delta_ln_l * (1 if paper.model == "plsec" else -1)
    doubt = max(fit.margin for fit in pulsar.fits.values()) + 3 * comparison.spread
    votes = [comparison.verdict == paper.model, comparison.verdict in (paper.model, "undecided")]
    which = replace(which, ours=comparison.in_words, outcome=_unanimous(votes))
    votes = [least <= ours <= most, least - doubt <= ours <= most + doubt]
    size = replace(
        size, ours=f"Here it is {ours:.0f}, give or take {doubt:.0f}.", outcome=_unanimous(votes)
    )
    return [which, _if_comparable(pulsar, size)]


def _by_solutions(pulsar: FreeSolution, evidence: Evidence | None, claim: BandClaim) -> Judgement:
    row = Judgement(claim.claim, "", "cannot tell", "solutions")
    if not evidence:
        return _withheld(row, f"{claim.model.upper()} was not fitted.")
    chosen = claim.bands(evidence.columns)
    standing, falling = evidence.costs(claim.holds, chosen)
    doubt, lowest = evidence.fit.wide_margin, evidence.minima[0]
    verdict = _unanimous([standing <= doubt, falling > doubt]) if chosen else "cannot tell"
    best = [evidence.features(k, lowest.bands[k].parameters, lowest.theta_a_deg) for k in chosen]
    if_true, if_false = (
        f"The best solution in which it {does} is {cost:.0f} higher in deviance"
        if cost < math.inf
        else f"It {does} in no known solution"
        for cost, does in ((standing, "holds"), (falling, "fails"))
    )
    ours = f"At the best fit, {claim.values(best)}."
    if chosen:
        ours += f" {if_true if standing > falling else if_false}."
    row = replace(row, ours=ours, outcome=verdict)
    if verdict == "disagrees" and claim.feature in (Features.sharpness, Features.radius):
        # These terms are all but free in a fit, so few minima meet a narrow range by chance.
        return _withheld(row, "No search holds this value, so a good solution may be unknown.")
    weights = "The claim is about unweighted counts, and weights remove most of the background."
    return _withheld(row, weights) if claim.about_raw_counts and pulsar.weighted else row


def _errors(evidence: Evidence) -> Iterator[Judgement]:
    def relative(interval: Interval) -> float:
        return interval.width(68) / 2 / max(abs(interval.best), 1e-9)

    # γ is left out, since even the paper's model cannot tell large values apart.
    names, intervals = ("rho", "theta_c_deg", "theta_q_deg"), evidence.intervals
    geometry = median(relative(band.parameters[name]) for band in intervals.bands for name in names)
    theta_a_deg, note = intervals.theta_a_deg, ""
    if error := intervals.fixed_curvature_error_deg:
        ours = 100 * error / theta_a_deg.best
        note = f"The curvature, with all other parameters fixed, would give {ours:.2g}%."
    for claim, key, ours, remark in (
        (claims.THETA_A_ERROR, "theta_a_error", relative(theta_a_deg), note),
        (claims.GEOMETRY_ERRORS, "geometry_error", geometry, ""),
    ):
        verdict = _unanimous([ours <= claimed(key), ours <= claims.ERROR_FACTOR * claimed(key)])
        words = f"The 68% interval gives {percent(ours)}."
        yield Judgement(claim, words, verdict, "errors", remark)
