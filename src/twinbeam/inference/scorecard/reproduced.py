"""The scorecard's first question: is each claim reproduced at the published solution?"""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cache
from statistics import median

from twinbeam.inference.paper import claims
from twinbeam.inference.paper.claims import BandClaim, Judgement, percent
from twinbeam.inference.paper.features import Features
from twinbeam.inference.paper.tables import claimed
from twinbeam.inference.solutions.published import PublishedSolution

RULES = {
    "held": "The PLSEC fit was held to this statement, so it is an input and proves nothing.",
    "bands": "Reproduced if the tables' solution passes the stated test in every band, and partly"
    " if in some. A claim that only repeats a tabulated value is not judged.",
    "bound": "2Δln L ≤ D(other shape, as found) - D(tables), since a deeper search could only lower"
    " the first term. It limits the preference for the tabulated solution on these counts. Only"
    " the free fit can say which shape is the better.",
    "curvature": "Errors are from the curvature at the published solution; for the geometry, the"
    f" median over bands and parameters. Reproduced if within {claims.ERROR_FACTOR} times the"
    " paper's limit, and partly if that holds only with every other parameter fixed.",
}


@cache
def judge_published(found: PublishedSolution) -> list[Judgement]:
    derived = (claim for claim in claims.band_claims(found.paper) if not claim.tabulated)
    rows = [_bound(found), *(_in_bands(found, claim) for claim in derived), *_errors(found)]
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


def _bound(found: PublishedSolution) -> Judgement:
    claim, _, _ = claims.size_claim(found.paper)
    ours = f"For the tabulated solution on these counts, 2Δln L ≤ {found.bound}."
    return Judgement(claim, ours, "bound", "bound")


def _in_bands(found: PublishedSolution, claim: BandClaim) -> Judgement:
    if claim.feature is Features.hollowness:
        # At this solution the paper's own, extrapolated, sense of the claim can be checked.
        words = {"quantity": "the ridge's angle from the axis", "feature": Features.ridge}
        claim = replace(claim, **words)  # type: ignore[arg-type]
    every, chosen = found.features(found.fits[claim.model]), claim.bands(found.columns)
    ours = f"Here {claim.values([every[k] for k in chosen])}."
    if claim.model != found.paper.model:
        if found.record.as_in_appendix:
            return Judgement(claim.claim, ours, "input", "held")
        return Judgement(claim.claim, "", "not testable", "held", "No such fit was found.")
    votes = [claim.holds(every[k], found.columns[k]) for k in chosen]
    note = ""
    if claim.feature is Features.ridge:
        note = "The rate need only fall towards the axis, as MLP's does wherever λ > 0."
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
