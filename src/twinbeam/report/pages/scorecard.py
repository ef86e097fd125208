"""The scorecard in words, for Markdown and for HTML."""

from collections import Counter
from collections.abc import Sequence
from typing import Any

from twinbeam.fit.thresholds import NINETY_PERCENT_RISE
from twinbeam.inference.paper import reproduced_claims as findings
from twinbeam.inference.paper.probable_claims import RULE, Chance, chances
from twinbeam.inference.paper.reproduced_claims import Outcome
from twinbeam.inference.paper.reproduction import Reproduced
from twinbeam.inference.paper.required_claims import RULES, Verdict, score
from twinbeam.inference.paper.tables import CITATION, Published
from twinbeam.inference.physical_results import Physical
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
    " geometry. They are a sample, so each difference in D is an upper bound."
)


def scorecard_content(
    pulsars: Sequence[PulsarResults],
    reproduced: Sequence[Reproduced] = (),
    physical: Sequence[Physical] = (),
) -> dict[str, Any]:
    """The three questions are asked of the `reproduced`, the `pulsars` and the `physical`."""
    free = {pulsar.name: pulsar for pulsar in pulsars if pulsar.paper}
    held = {own.name: own for own in (*reproduced, *(p.reproduced for p in pulsars)) if own}
    every = (*physical, *(p.physical for p in pulsars))
    sampled = {own.name: (own, found) for own in every if own and (found := chances(own))}
    sections = [
        _section(held.get(name), free.get(name), *sampled.get(name, (None, [])))
        for name in {**held, **free, **sampled}
    ]
    rows = [row for section in sections for row in section["rows"]]
    outcomes = Counter(row["first"].outcome for row in rows if row["first"])
    verdicts = Counter(row["second"].verdict for row in rows if row["second"])
    return {
        "citation": CITATION,
        "sections": sections,
        "first": outcomes_in_words(outcomes) if held else "",
        "second": _verdicts_in_words(verdicts) if free else "",
        "third": RULE if sampled else "",
        "margin": _MARGIN,
        "first_rules": findings.RULES,
        "second_rules": RULES,
    }


def scorecard_markdown(
    pulsars: Sequence[PulsarResults], reproduced: Sequence[Reproduced] = ()
) -> str:
    return templating.markdown("scorecard.md.j2", card=scorecard_content(pulsars, reproduced))


def outcomes_in_words(outcomes: Counter[Outcome]) -> str:
    tested = sum(outcomes[outcome] for outcome in ("reproduced", "partly", "not reproduced"))
    return (
        f"Of {tested} claims that a refit can test, {outcomes['reproduced']} reproduce,"
        f" {outcomes['partly']} reproduce in part, and {outcomes['not reproduced']} do not."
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
    third = {row.claim: row for row in probable}
    first = {row.claim: row for row in (findings.findings(found) if found else ())}
    second = {row.claim: row for row in (score(pulsar) if pulsar else ())}
    sentences = [_published_fit(found)] if found else []
    if pulsar:
        sentences.append(_free_fit(pulsar, either.paper, found))
    if physical:
        said = remarks(physical.posteriors[either.paper.model])
        sentences += [f"The physical solution: {'; '.join(said)}."] * bool(said)
    return {
        "title": pulsar_label(either.title, either.simulated),
        "difference": _difference(either, either.paper),
        "fits": " ".join(sentences),
        "rows": [
            {
                "claim": claim,
                "paper": row.paper,
                "first": first.get(claim),
                "second": second.get(claim),
                "third": third.get(claim),
            }
            for claim, row in (first | second | third).items()
        ],
    }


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
    deviance = f"D = {fit.best.deviance:.0f} for {fit.bins} bins"
    text = f"The published solution ({fit.model.upper()}) has {deviance}"
    if "poor_fit" in fit.flags:
        text += ", so it follows the profile but does not fit it down to the noise"
    if any(found.record.searched):
        text += ". The tables' beam shape gave no start, so the shape was searched"
    return f"{text}."


def _free_fit(pulsar: PulsarResults, paper: Published, found: Reproduced | None) -> str:
    fit, solution = pulsar.fits[paper.model], pulsar.solution
    free = fit.best.deviance
    margins = f"a margin of {fit.margin:.0f} and a wide margin of {fit.wide_margin:.0f}"
    text = f"The free fit has D = {free:.0f}, with {margins}."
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
