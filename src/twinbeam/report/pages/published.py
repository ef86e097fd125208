"""The published solution's page, and the lines that its run ends with."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from itertools import product
from typing import Any

from astropy.table import Table
from tabulate import tabulate

from twinbeam.inference.paper.claims import size_claim, statements
from twinbeam.inference.paper.reproduced_claims import findings
from twinbeam.inference.paper.reproduction import Reproduced
from twinbeam.report.findings import reproduction_answer
from twinbeam.report.labels import pulsar_label
from twinbeam.report.pages import templating
from twinbeam.report.pages.html_tables import as_html_table
from twinbeam.report.pages.scorecard import outcomes_in_words

_ORDER = ("crab", "geminga", "dragonfly", "vela")
"""Of the paper's figures."""
_NOT_IN_THE_PAPER = 20
_TESTED = {"reproduced": "Reproduced", "partly": "In part", "not reproduced": "Not reproduced"}


def published_summary(pulsars: Sequence[Reproduced], photons: Sequence[str] = ()) -> str:
    table = _overview(pulsars, "2 Delta ln L")
    lines = ["The published solution: the paper's geometry held, and its beam shape refitted", ""]
    lines += [*photons, *[""] * bool(photons)]
    lines += [tabulate(table["rows"], table["names"], disable_numparse=True), "", *table["notes"]]
    outcomes = Counter(row.outcome for found in pulsars for row in findings(found))
    return "\n".join([*lines, outcomes_in_words(outcomes)]) + "\n"


def _overview(pulsars: Sequence[Reproduced], ratio: str) -> dict[str, Any]:
    rows = [
        [
            pulsar_label(found.title, found.simulated),
            (fit := found.fit).model.upper(),
            f"{fit.best.deviance:.0f} / {fit.bins}" + " (poor)" * ("poor_fit" in fit.flags),
            f"{found.preference:+.0f} ({size_claim(found.paper)[1]})",
            " / ".join(str(len(own)) for own in _claims_by_outcome(found).values()),
        ]
        for found in pulsars
    ]
    notes = [f"A positive {ratio} favours the paper's shape."]
    if any("poor_fit" in found.fit.flags for found in pulsars):
        notes.append("Poor means that the residuals are larger than the noise.")
    names = ["pulsar", "shape", "deviance / bins", f"{ratio} (paper)", "claims: yes / partly / no"]
    return {"names": names, "rows": rows, "notes": notes}


def _claims_by_outcome(found: Reproduced) -> dict[str, list[str]]:
    rows, said = findings(found), statements(found.paper)
    return {
        heading: [said.get(row.claim, row.claim) for row in rows if row.outcome == outcome]
        for outcome, heading in _TESTED.items()
    }


def published_page(
    analysis: str,
    pulsars: Sequence[Reproduced],
    tables: Mapping[str, Table],
    card: Mapping[str, Any],
    photons: Sequence[str] = (),
) -> str:
    figures = [
        (0, "schematic", "Fig. 1. The geometry"),
        (1, "../beam_shapes", "Fig. 2. The beam shapes"),
    ]
    figures += sorted(figure for found in pulsars for figure in _figures(found))
    return templating.html(
        "published.html.j2",
        analysis=analysis,
        overview=_overview(pulsars, "2Δln L"),
        photons=photons,
        pulsars=[
            {
                "title": pulsar_label(found.title, found.simulated),
                "answer": reproduction_answer(found).lead,
                "claims": _claims_by_outcome(found),
                "profile": f"../{found.name}/published/profile_{found.fit.model}",
            }
            for found in pulsars
        ],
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
