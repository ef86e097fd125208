"""The scorecard in words, for Markdown and for HTML."""

from collections import Counter
from collections.abc import Sequence
from typing import Any

from twinbeam.fit.result import NINETY_PERCENT_RISE
from twinbeam.inference.published import CITATION, Published
from twinbeam.inference.results import PulsarResults
from twinbeam.inference.scorecard import RULES, score
from twinbeam.report import templating
from twinbeam.report.labels import band_label, cautions, energy_label, pulsar_label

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
    " The known solutions are the minima that the searches met with the"
    " paper's model, and the fits under the paper's geometry. They are a sample:"
    " each ΔD is an upper bound. Values are given band by band, for the best solution."
)


def scorecard_content(pulsars: Sequence[PulsarResults]) -> dict[str, Any]:
    sections = [_section(pulsar, pulsar.paper) for pulsar in pulsars if pulsar.paper]
    tally = Counter(row.verdict for section in sections for row in section["rows"])
    return {
        "citation": CITATION,
        "sections": sections,
        "tally": tally,
        "agree": f"{tally['agrees']} agree{'s' * (tally['agrees'] == 1)}",
        "disagree": f"{tally['disagrees']} disagree{'s' * (tally['disagrees'] == 1)}",
        "margin": _MARGIN,
        "rules": RULES,
    }


def scorecard_markdown(pulsars: Sequence[PulsarResults]) -> str:
    return templating.markdown("scorecard.md.j2", card=scorecard_content(pulsars))


def _section(pulsar: PulsarResults, paper: Published) -> dict[str, Any]:
    fit = pulsar.fits[paper.model]
    return {
        "title": pulsar_label(pulsar.title, pulsar.simulated),
        "difference": _difference(pulsar, paper),
        "fit": f"{paper.model.upper()} beams: D = {fit.best.deviance:.1f} for"
        f" {fit.bins} bins, margin {fit.margin:.0f},"
        f" wide margin {fit.wide_margin:.0f}."
        f" Flags: {cautions(fit.flags) or 'none'}.",
        "solution": _solution(pulsar, paper),
        "rows": score(pulsar),
    }


def _difference(pulsar: PulsarResults, paper: Published) -> str:
    ours = ", ".join(band_label(band) for band in pulsar.fits[paper.model].best.bands)
    theirs = ", ".join(energy_label(*limits) for limits in paper.energy_gev)
    counts = "weighted counts" if pulsar.weighted else "unweighted counts"
    source = "the whole span of 3PC" if pulsar.whole_catalogue else "the files in the config"
    if pulsar.simulated:
        source = "a simulation, so these rows say nothing about the real pulsar"
    return (
        f"Ours are {counts} ({ours}) from {source}."
        f" The paper fits {_PAPERS_DATA[paper.name]} ({theirs})."
    )


def _solution(pulsar: PulsarResults, paper: Published) -> str:
    solution, fit = pulsar.solution, pulsar.fits[paper.model]
    if not (solution and solution.held and solution.released):
        return "No acceptable fit was found with the paper's geometry."
    held, released, free = solution.held.deviance, solution.released.deviance, fit.best.deviance
    lowest = min(minimum.deviance for minimum in solution.minima)
    text = (
        f"With the paper's geometry held, D = {held:.1f}; released, {released:.1f}; our free fit,"
        f" {free:.1f}."
    )
    if lowest < free - 1:
        text += f" A constrained fit reached {lowest:.1f}, so the free fit is not the deepest."
    return text
