"""The published solution: the paper's tabulated values, on our data (see docs/paper.md).

Nothing here depends on the config's seed or effort, and nothing found here reaches the free fit.
"""

from collections.abc import Sequence
from dataclasses import replace

from twinbeam.data.binned.phaseogram import Phaseogram
from twinbeam.errors import InputError
from twinbeam.fit.landscape import Landscape
from twinbeam.fit.local import released, up_to_own_speed, without_search
from twinbeam.fit.result import BandFit, FitResult, Minimum
from twinbeam.fit.statistic import deviance
from twinbeam.inference.paper.geometry_errors import geometry_errors
from twinbeam.inference.paper.geometry_search import phase_shift
from twinbeam.inference.paper.other_shape import any_fit, as_in_appendix
from twinbeam.inference.paper.reproduction import Reproduction
from twinbeam.inference.paper.tables import CITATION, FOLLOW_UP_CREDIT, Published, published
from twinbeam.inference.paper.within_rounding import match_table
from twinbeam.model.canonical import quiet_phase
from twinbeam.model.equations import expected_counts
from twinbeam.model.form import FOUR_BEAM, PAPERS
from twinbeam.model.parameters import MODELS, BandParameters, Model
from twinbeam.model.working import to_working


def reproduce(
    bands: Sequence[Phaseogram], pulsar: str
) -> tuple[dict[Model, FitResult], Reproduction]:
    """A fit for each beam shape that the paper compares, and what the fit files do not say."""
    paper = published(pulsar)
    theta_a_deg, searched = paper.theta_a_deg, [False] * len(bands)
    theirs = paper.bands_for([data.energies[0] for data in bands])
    if paper.is_follow_up:
        given = _scored(bands, paper, theirs)
        origin = f"{FOLLOW_UP_CREDIT}, unchanged"
        fit = without_search(bands, paper.model, given, "published", origin, FOUR_BEAM)
        return {fit.model: fit}, Reproduction(pulsar, 0, searched, given.deviance, theta_a_deg, [])

    pairs = zip(bands, theirs, strict=True)
    lands = [Landscape(data, paper.model, up_to_own_speed(band, PAPERS)) for data, band in pairs]
    shift, matched = phase_shift(lands, theirs, theta_a_deg), []
    for land, band in zip(lands, theirs, strict=True):
        start = replace(band, t0=band.t0 + phase_shift([land], [band], theta_a_deg, near=shift))
        matched.append(match_table(land, start, theta_a_deg, paper.rounding))
    tables = _scored(bands, paper, matched)
    origin = f"the tables of {CITATION}, within their rounding"
    own = without_search(bands, paper.model, tables, "published", origin)
    other, as_stated = _other_shape(bands, paper, quiet_phase(matched, theta_a_deg, paper.model))

    let_go = released(lands, [to_working(band, theta_a_deg, paper.model) for band in matched])
    let_go = min(let_go or tables, tables, key=lambda minimum: minimum.deviance)
    errors = geometry_errors(lands, tables)
    record = Reproduction(
        pulsar, shift, searched, let_go.deviance, let_go.theta_a_deg, errors, as_stated
    )
    return {model: own if model == paper.model else other for model in MODELS}, record


def _scored(
    bands: Sequence[Phaseogram], paper: Published, parameters: Sequence[BandParameters]
) -> Minimum:
    scored = []
    for data, band in zip(bands, parameters, strict=True):
        expected = expected_counts(data.edges, band, paper.theta_a_deg, paper.model)
        scored.append(BandFit.of(data, band, deviance(data, expected)))
    return Minimum(paper.theta_a_deg, tuple(scored))


def _other_shape(
    bands: Sequence[Phaseogram], paper: Published, quiet: float
) -> tuple[FitResult, bool]:
    """And whether it is held to Appendix A."""
    [model] = set(MODELS) - {paper.model}
    if found := as_in_appendix(bands, paper, quiet):
        origin = (
            "our fit within what the paper states: β, θB, θC, θQ, d sin θB and Γ < 0 are inputs"
        )
        return without_search(bands, model, found, "published", origin), True
    if found := any_fit(bands, model, paper.theta_a_deg):
        origin = "our short search with the shape that the paper does not tabulate"
        return without_search(bands, model, found, "published", origin), False
    raise InputError(
        f"bands {', '.join(data.name for data in bands)}",
        f"every {model.upper()} fit found needs a pulse far narrower than a bin",
        "Bin the photons more finely",
    )
