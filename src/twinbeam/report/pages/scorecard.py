"""The scorecard in words, for Markdown and for HTML."""

from collections import Counter
from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

from twinbeam.fit.thresholds import NINETY_PERCENT_RISE
from twinbeam.inference.paper import claims
from twinbeam.inference.paper import reproduced_claims as findings
from twinbeam.inference.paper.probable_claims import RULE, Chance
from twinbeam.inference.paper.reproduced_claims import Finding, Outcome
from twinbeam.inference.paper.reproduction import Reproduced
from twinbeam.inference.paper.required_claims import RULES, Row, Verdict, score
from twinbeam.inference.paper.tables import CITATION, Published
from twinbeam.inference.physical_results import Physical
from twinbeam.inference.posterior.record import Posterior
from twinbeam.inference.posterior.words import remarks
from twinbeam.inference.results import PulsarResults
from twinbeam.report.labels import band_label, energy_label, pulsar_label
from twinbeam.report.pages import templating

_PAPERS_DATA = {
    "crab": "15.7 years of unweighted photons within 3°",
    "geminga": "15.7 years of unweighted photons within 3°",
    "dragonfly": "the unweighted photons of 3PC within 3°",
    "vela": "published histograms of unweighted photons",
}
_MARGIN = (
    f"The margin is the difference in deviance D that decides nothing: {NINETY_PERCENT_RISE} (from"
    " simulations, and scaled up for a poor fit, a reduced model or bands that overlap), plus how"
    " far above the result the median independent search ended. The wide margin starts from 3σ for"
    " the whole geometry; even the true geometry can lie about that far above a free fit."
    " The known solutions are the minima that the searches met, and the fits under the paper's"
    " geometry. They are a sample, so each difference in D is an upper bound. The data"
    " require a claim if it agrees by its rule, and speak against it if it disagrees. In every"
    " other case they cannot tell."
)
_ASSUMED = "It is assumed by the priors, so a high value would be no evidence."
_ANSWERS = {
    "reproduced": "Yes",
    "partly": "In part",
    "not reproduced": "No",
    "input": "It is an input",
    "not testable": "It cannot be tested",
    "agrees": "Yes",
    "disagrees": "No, they speak against it",
    "cannot tell": "They cannot tell",
}
_RULE_TITLES = {
    "held": "Inputs",
    "bands": "Claims about each band",
    "shapes": "The better beam shape",
    "curvature": "Statistical errors",
    "angle": "The viewing angle",
    "nebula": "The nebula",
    "model": "The better beam shape",
    "size": "The size of 2Δln L",
    "solutions": "Claims about each band",
    "errors": "Statistical errors",
    "probability": "All claims",
}


class Cell(NamedTuple):
    """One question's answer for one claim."""

    answer: str
    reasons: str
    kind: str = ""
    """The outcome or the verdict."""
    rule: str = "probability"


def scorecard_content(
    pulsars: Sequence[PulsarResults] = (),
    reproduced: Sequence[Reproduced] = (),
    physical: Sequence[Physical] = (),
    chances: Mapping[str, Sequence[Chance]] | None = None,
) -> dict[str, Any]:
    """The first two questions are asked of the `reproduced` and the `pulsars`.

    `chances` answer the third, by the name of each pulsar that has a `physical` solution.
    """
    chances = chances or {}
    free = {pulsar.name: pulsar for pulsar in pulsars if pulsar.paper}
    held = {own.name: own for own in (*reproduced, *(p.reproduced for p in pulsars)) if own}
    every = (*physical, *(p.physical for p in pulsars))
    sampled = {own.name: own for own in every if own and chances.get(own.name)}
    sections = [
        _section(held.get(name), free.get(name), sampled.get(name), chances.get(name, []))
        for name in {**held, **free, **sampled}
    ]
    rows = [row for section in sections for row in section["rows"]]
    outcomes = Counter(row["first"].kind for row in rows if row["first"])
    verdicts = Counter(row["second"].kind for row in rows if row["second"])
    questions = {
        "first": "Is it reproduced at the published solution?" * bool(held),
        "second": "Do the data require it, in the free fit?" * bool(free),
        "third": "How probable is it in the physical solution?" * bool(sampled),
    }
    return {
        "citation": CITATION,
        "sections": sections,
        "questions": {key: words for key, words in questions.items() if words},
        "totals": {"first": outcomes_in_words(outcomes), "second": _verdicts_in_words(verdicts)},
        "preambles": {"second": _MARGIN},
        "rules": {"first": findings.RULES, "second": RULES, "third": {"probability": RULE}},
        "rule_titles": _RULE_TITLES,
    }


def scorecard_markdown(card: Mapping[str, Any]) -> str:
    return templating.markdown("scorecard.md.j2", card=card)


def outcomes_in_words(outcomes: Counter[Outcome]) -> str:
    tested = sum(outcomes[outcome] for outcome in ("reproduced", "partly", "not reproduced"))
    return (
        f"Of {tested} claims that a refit can test, it reproduces {outcomes['reproduced']} in full"
        f" and {outcomes['partly']} in part, and misses {outcomes['not reproduced']}."
        f" Another {outcomes['input']} are inputs"
        + f", and {outcomes['not testable']} cannot be tested on these data"
        * bool(outcomes["not testable"])
        + "."
    )


def _verdicts_in_words(verdicts: Counter[Verdict]) -> str:
    return (
        f"Of {verdicts.total()} claims, the data require {verdicts['agrees']}, speak against"
        f" {verdicts['disagrees']}, and leave {verdicts['cannot tell']} open."
    )


def _section(
    found: Reproduced | None,
    pulsar: PulsarResults | None,
    physical: Physical | None,
    probable: Sequence[Chance],
) -> dict[str, Any]:
    either = found or pulsar or physical
    assert either
    assert either.paper
    first = {
        row.claim: _cell(row, row.outcome) for row in (findings.findings(found) if found else ())
    }
    second = {row.claim: _cell(row, row.verdict) for row in (score(pulsar) if pulsar else ())}
    third = {row.claim: _probability(row, physical) for row in probable if physical}
    statements = claims.statements(either.paper)
    statements |= {own.claim: own.statement for own in claims.band_claims(either.paper)}
    sentences = [_published_fit(found)] if found else []
    if pulsar:
        sentences.append(_free_fit(pulsar, either.paper, found))
    if physical:
        sentences.append(_physical_fit(physical.posteriors[either.paper.model]))
    return {
        "title": pulsar_label(either.title, either.simulated),
        "difference": _difference(either, either.paper),
        "fits": " ".join(sentences),
        "rows": [
            {
                "claim": statements[claim],
                "first": first.get(claim),
                "second": second.get(claim),
                "third": third.get(claim),
            }
            for claim in first | second | third
        ],
    }


def _cell(row: Finding | Row, kind: Outcome | Verdict) -> Cell:
    return Cell(_ANSWERS[kind], f"{row.ours} {row.note}".strip(), kind, row.rule)


def _probability(row: Chance, physical: Physical) -> Cell:
    assert physical.paper
    shapes = {own.claim: own.model for own in claims.band_claims(physical.paper)}
    found = physical.posteriors[shapes.get(row.claim, physical.paper.model)]
    # A Bayes factor is given only if it has converged, and holds even for a shape that fits badly.
    if found.fault and row.claim != claims.PREFERRED:
        return Cell("It is not known", f"With {found.fit.model.upper()}: {found.fault}.")
    return Cell(row.in_words, _ASSUMED * row.assumed)


def _difference(pulsar: PulsarResults | Reproduced | Physical, paper: Published) -> str:
    ours = ", ".join(band_label(band) for band in pulsar.fits[paper.model].best.bands)
    theirs = ", ".join(energy_label(*limits) for limits in paper.energy_gev)
    weighted = any(data.variance is not None for data in pulsar.bands)
    counts = "weighted counts" if weighted else "unweighted counts"
    source = "the whole span of 3PC" if pulsar.whole_catalogue else "the files in the config"
    if pulsar.simulated:
        source = "a simulation, so these rows say nothing about the real pulsar"
    return (
        f"Ours are {counts} ({ours}) from {source}."
        f" The paper fits {_PAPERS_DATA[paper.name]} ({theirs})."
    )


def _published_fit(found: Reproduced) -> str:
    fit = found.fit
    deviance = f"a deviance of {fit.best.deviance:.0f} for {fit.bins} bins"
    text = f"The published solution ({fit.model.upper()}) has {deviance}"
    if "poor_fit" in fit.flags:
        text += ", so its residuals are larger than the noise"
    if any(found.record.searched):
        text += ". The tables' beam shape gave no start, so the shape was searched"
    return f"{text}."


def _physical_fit(found: Posterior) -> str:
    text = f"The probabilities are from the physical solution with {found.fit.model.upper()}"
    return "; ".join([text, *remarks(found)]) + "."


def _free_fit(pulsar: PulsarResults, paper: Published, found: Reproduced | None) -> str:
    fit, solution = pulsar.fits[paper.model], pulsar.solution
    free = fit.best.deviance
    margins = f"a margin of {fit.margin:.0f} and a wide margin of {fit.wide_margin:.0f}"
    text = f"The free fit has a deviance of {free:.0f}, with {margins}."
    if found:
        above = found.fit.best.deviance - free
        side = "above" if above >= 0 else "below"
        text += f" The published solution lies {abs(above):.0f} {side} it."
    if "poor_fit" in fit.flags:
        neither = found and "poor_fit" in found.fit.flags
        text += " Neither fits the data." if neither else " The free fit does not fit the data."
    if solution and (lowest := min((m.deviance for m in solution.minima), default=free)) < free - 1:
        text += f" A constrained fit reached {lowest:.1f}, so the free fit is not the deepest."
    return text
