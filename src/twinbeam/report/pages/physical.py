"""The physical solution's page, and the lines that its run ends with."""

from collections.abc import Mapping, Sequence
from textwrap import fill
from typing import Any

from tabulate import tabulate

from twinbeam.inference.physical_results import Physical
from twinbeam.inference.posterior.words import (
    NOT_A_MEASUREMENT,
    bayes_in_words,
    credible_in_words,
    remarks,
)
from twinbeam.report.labels import pulsar_label
from twinbeam.report.pages import templating
from twinbeam.report.pages.html_tables import as_html_table
from twinbeam.report.tables.sheet import Sheet

_SHOWN = {"theta_a_deg": "theta_A (deg)", "rho": "d sin theta_B", "z": "d cos theta_B"}
FIGURES = {
    "profile": "Profile, with each beam's 90% band",
    "corner": "Posterior and prior",
}


def physical_summary(pulsars: Sequence[Physical]) -> str:
    rows, factors, notes = [], [], []
    for pulsar in pulsars:
        name = pulsar_label(pulsar.title, pulsar.simulated)
        for model, found in pulsar.posteriors.items():
            values = [
                credible_in_words(found.shared[key]) if found.fit.pulsed else "-" for key in _SHOWN
            ]
            rows.append([name, model.upper(), *values])
            notes += [f"  {name}, {model.upper()}: {said}" for said in remarks(found)]
        if factor := pulsar.plsec_over_mlp:
            factors.append(f"  {name}: {bayes_in_words(factor, 'PLSEC', 'MLP')}")
    lines = ["The physical solution: one geometry for all bands; medians and 90% intervals", ""]
    lines += [tabulate(rows, ["pulsar", "model", *_SHOWN.values()], disable_numparse=True)]
    lines += ["", fill(NOT_A_MEASUREMENT, 100)]
    for heading, block in {"ln Bayes factor of PLSEC over MLP": factors, "Notes": notes}.items():
        lines += ["", heading, *block] * bool(block)
    return "\n".join(lines) + "\n"


def physical_page(
    analysis: str,
    pulsars: Sequence[Physical],
    sheets: Mapping[str, Sheet],
    card: Mapping[str, Any],
    summary: str,
) -> str:
    return templating.html(
        "physical.html.j2",
        analysis=analysis,
        summary=summary,
        pulsars=[(p.name, pulsar_label(p.title, p.simulated), p.posteriors) for p in pulsars],
        figures=FIGURES,
        tables={name: as_html_table(own.data()) for name, own in sheets.items()},
        card=card,
    )
