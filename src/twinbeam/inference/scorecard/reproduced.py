"""The scorecard's first question: is each claim reproduced at the published solution?"""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cache
from statistics import median

from twinbeam.fit.thresholds import NINETY_PERCENT_RISE
from twinbeam.inference.paper import claims
from twinbeam.inference.paper.claims import BandClaim, Judgement, percent
from twinbeam.inference.paper.features import Features
from twinbeam.inference.paper.tables import claimed
from twinbeam.inference.solutions.published import PublishedSolution

RULES = {
    "held": "The value was taken from the paper's tables, so it is an input and proves nothing.",
    "bands": "Reproduced if the refitted value passes the stated test in every band, and partly if"
    " in some. A band in which the bridge was given to Beam2 does not count for that claim.",
    "shapes": "Both beam shapes go downhill from the published geometry, with that geometry free."
    f" The preference is reproduced if the paper's shape ends over {NINETY_PERCENT_RISE} lower in"
    f" deviance, and its size if that is within a factor of {claims.SIZE_FACTOR} of the paper's."
    " Both are local minima, so this is no test of the shapes.",
    "curvature": "Errors are from the curvature at the published solution; for the geometry, the"
    f" median over bands and parameters. Reproduced if within {claims.ERROR_FACTOR} times the"
    " paper's limit, and partly if that holds only with every other parameter fixed.",
}


@cache
def judge_published(found: PublishedSolution) -> list[Judgement]:
    held, let_go = found.paper.theta_a_deg, found.record.released_theta_a_deg
    moved = f"Let go, it moves to {let_go:.0f}°, which is a local minimum and not a measurement."
    rows = [
        Judgement(claims.THETA_A, f"ΘA is held at {held:.1f}°.", "input", "held", moved),
        Judgement(claims.NEBULA, f"ΘA is held at {held:.1f}°.", "input", "held"),
        *_preference(found),
        *(_in_bands(found, claim) for claim in claims.band_claims(found.paper)),
        *_errors(found),
    ]
    if found.best.fit.pulsed:
        return rows
    return [_untestable(replace(row, ours=""), claims.NO_PULSE) for row in rows]


def _untestable(row: Judgement, why: str) -> Judgement:
    return replace(row, outcome="not testable", note=why)


def _if_comparable(found: PublishedSolution, row: Judgement) -> Judgement:
    return row if found.whole_catalogue else _untestable(row, claims.OTHER_AMOUNT)


def _outcome(votes: Sequence[bool | None]) -> str:
    cast = {vote for vote in votes if vote is not None}
    if len(cast) != 1:
        return "partly" if cast else "not testable"
    return "reproduced" if cast.pop() else "not reproduced"


def _preference(found: PublishedSolution) -> Iterator[Judgement]:
    name, ours = found.paper.model.upper(), found.preference
    lower = name if ours > 0 else found.other.model.upper()
    clear = abs(ours) > NINETY_PERCENT_RISE
    outcome = _outcome([clear and ours > 0])
    said = f"{lower} ends {abs(ours):.0f} lower in deviance"
    said += "." if clear else ", which decides nothing."
    yield Judgement(claims.PREFERRED, said, outcome, "shapes")
    claim, _, (least, most) = claims.size_claim(found.paper)
    size = Judgement(claim, f"Here it is {ours:.0f}.", _outcome([least <= ours <= most]), "shapes")
    yield _if_comparable(found, size)


def _in_bands(found: PublishedSolution, claim: BandClaim) -> Judgement:
    if claim.feature is Features.hollowness:
        # At this solution the paper's own, extrapolated, sense of the claim can be checked.
        words = {"quantity": "the ridge's angle from the axis", "feature": Features.ridge}
        claim = replace(claim, **words)  # type: ignore[arg-type]
    every, chosen = found.features(found.fits[claim.model]), claim.bands(found.columns)
    ours = f"In the refit, {claim.values([every[k] for k in chosen])}."
    if claim.held:
        return Judgement(claim.claim, ours, "input", "held")
    judged = [k for k in chosen if not (claim.about_the_bridge and found.record.searched[k])]
    if chosen and not judged:
        note = "The search for the beam shape was held to this claim."
        return Judgement(claim.claim, ours, "input", "bands", note)
    votes = [claim.holds(every[k], found.columns[k]) for k in judged]
    note = ""
    if claim.feature is Features.ridge:
        note = "Here the rate need only fall towards the axis, as MLP's does wherever λ > 0."
    if claim.about_raw_counts and found.weighted:
        note = "These counts are weighted, which lowers the background."
    return Judgement(claim.claim, ours, _outcome(votes), "bands", note)


def relative_errors(found: PublishedSolution, names: Sequence[str]) -> tuple[float, float]:
    """The median over the bands and these parameters: with the others free, and with them fixed."""
    best = found.best.fit.best
    pairs = [
        (errors[name], (vars(band.parameters) | {"theta_a_deg": best.theta_a_deg})[name])
        for band, errors in zip(best.bands, found.record.errors, strict=True)
        for name in names
    ]
    free = median(errors.others_free / abs(value) for errors, value in pairs)
    return free, median(errors.others_fixed / abs(value) for errors, value in pairs)


def _errors(found: PublishedSolution) -> Iterator[Judgement]:
    for claim, key, names in (
        (claims.THETA_A_ERROR, "theta_a_error", ["theta_a_deg"]),
        (claims.GEOMETRY_ERRORS, "geometry_error", ["rho", "theta_c_deg", "theta_q_deg"]),
    ):
        free, fixed = relative_errors(found, names)
        outcome = _outcome([error <= claims.ERROR_FACTOR * claimed(key) for error in (free, fixed)])
        ours = (
            f"The curvature gives {percent(fixed)} with all other parameters fixed, and"
            f" {percent(free)} with them free."
        )
        yield _if_comparable(found, Judgement(claim, ours, outcome, "curvature"))
