"""The published solution's page, and the lines that its run ends with."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from itertools import product
from typing import Any

from astropy.table import Table
from tabulate import tabulate

from twinbeam.inference.paper.claims import size_claim
from twinbeam.inference.paper.reproduced_claims import findings
from twinbeam.inference.paper.reproduction import Reproduced
from twinbeam.report.labels import pulsar_label
from twinbeam.report.pages import templating
from twinbeam.report.pages.html_tables import as_html_table
from twinbeam.report.pages.scorecard import outcomes_in_words

_ORDER = ("crab", "geminga", "dragonfly", "vela")
"""Of the paper's figures."""
_NOT_IN_THE_PAPER = 20


def published_summary(pulsars: Sequence[Reproduced], photons: Sequence[str] = ()) -> str:
    rows, every = [], Counter[str]()
    for found in pulsars:
        fit, outcomes = found.fit, Counter(row.outcome for row in findings(found))
        every += outcomes
        rows.append(
            [
                pulsar_label(found.title, found.simulated),
                fit.model.upper(),
                f"{fit.best.deviance:.0f} / {fit.bins}" + " (poor)" * ("poor_fit" in fit.flags),
                f"{found.preference:+.0f} ({size_claim(found.paper)[1]})",
                " / ".join(str(outcomes[k]) for k in ("reproduced", "partly", "not reproduced")),
            ]
        )
    headers = [
        "pulsar",
        "shape",
        "deviance / bins",
        "2 Delta ln L (paper)",
        "claims: yes / partly / no",
    ]
    lines = ["The published solution: the paper's geometry held, and its beam shape refitted", ""]
    lines += [*photons, *[""] * bool(photons)]
    lines += [tabulate(rows, headers, disable_numparse=True), ""]
    lines.append("A positive 2 Delta ln L favours the paper's shape.")
    lines += ["Poor means that the residuals are larger than the noise."] * any(
        "poor_fit" in found.fit.flags for found in pulsars
    )
    return "\n".join([*lines, outcomes_in_words(every)]) + "\n"  # type: ignore[arg-type]


def published_page(
    analysis: str,
    pulsars: Sequence[Reproduced],
    tables: Mapping[str, Table],
    card: Mapping[str, Any],
    summary: str,
) -> str:
    figures = [
        (0, "schematic", "Fig. 1. The geometry"),
        (1, "../beam_shapes", "Fig. 2. The beam shapes"),
    ]
    figures += sorted(figure for found in pulsars for figure in _figures(found))
    return templating.html(
        "published.html.j2",
        analysis=analysis,
        summary=summary,
        figures=[(path, caption) for _, path, caption in figures],
        tables={name: as_html_table(table) for name, table in tables.items()},
        card=card,
    )


def _figures(found: Reproduced) -> Iterator[tuple[int, str, str]]:
    """Each one's place in the paper, its path and its caption. The appendix's come after 11."""
    k, own, other = _ORDER.index(found.paper.name), found.fit.model, found.other.model
    places = {("profile", own): 3 + k, ("tracks", own): 8 + k}
    if found.paper.name == "crab":
        places["dominance", own] = 7
    if other == "plsec":
        places |= {("profile", other): 11 + k, ("tracks", other): 13 + k}
    name = pulsar_label(found.title, found.simulated)
    shows = {"profile": "the profile, ψ and ε", "tracks": "the beams' tracks and shape"}
    shows |= {"geometry": "the geometry", "dominance": "which beam dominates"}
    for kind, model in product(shows, (own, other)):
        place = places.get((kind, model), _NOT_IN_THE_PAPER + k)
        number = f"Fig. {place if place <= 11 else f'A{place - 11}'}"
        number = number if place < _NOT_IN_THE_PAPER else "Not in the paper"
        caption = f"{number}. {name}, {model.upper()}: {shows[kind]}"
        yield place, f"../{found.name}/published/{kind}_{model}", caption
