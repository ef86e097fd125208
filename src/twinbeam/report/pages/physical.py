"""The physical solution's page, and the lines that its run ends with."""

from collections.abc import Mapping, Sequence
from textwrap import fill
from typing import Any

from tabulate import tabulate

from twinbeam.inference.physical_results import Physical
from twinbeam.inference.posterior.record import Posterior
from twinbeam.inference.posterior.words import (
    NOT_A_MEASUREMENT,
    bayes_in_words,
    credible_in_words,
    remarks,
)
from twinbeam.report.findings import geometry_answer
from twinbeam.report.labels import pulsar_label
from twinbeam.report.pages import templating
from twinbeam.report.pages.html_tables import as_html_table
from twinbeam.report.tables.sheet import Sheet

_SHOWN = {
    "theta_a_deg": ("theta_A (deg)", "ΘA (deg)"),
    "rho": ("d sin theta_B", "d sin θB"),
    "z": ("d cos theta_B", "d cos θB"),
}
"""Their headings in the terminal, and on a page."""
FIGURES = {
    "profile": "Profile, with each beam's 90% band",
    "corner": "Posterior and prior",
}


def physical_summary(pulsars: Sequence[Physical]) -> str:
    table = physical_overview(pulsars)
    lines = ["The physical solution: one geometry for all bands; medians and 90% intervals", ""]
    names = ["pulsar", "model", *(plain for plain, _ in _SHOWN.values()), "model error"]
    lines += [tabulate(table["rows"], names, disable_numparse=True)]
    lines += ["", fill(NOT_A_MEASUREMENT, 100)]
    for heading, block in table["notes"].items():
        lines += ["", heading, *(f"  {line}" for line in block)] * bool(block)
    return "\n".join(lines) + "\n"


def physical_overview(pulsars: Sequence[Physical]) -> dict[str, Any]:
    """A row of medians and intervals for each posterior, and lists of notes by their headings."""
    rows, factors, notes = [], [], []
    for pulsar in pulsars:
        name = pulsar_label(pulsar.title, pulsar.simulated)
        for model, found in pulsar.posteriors.items():
            error = f"{found.model_error:.0%}" + " *" * (not found.describes_data)
            rows.append([name, model.upper(), *_values(found), error])
            notes += [f"{name}, {model.upper()}: {said}" for said in remarks(found, usual=False)]
        if factor := pulsar.plsec_over_mlp:
            factors.append(f"{name}: {bayes_in_words(factor, 'PLSEC', 'MLP')}")
    if any(not own.describes_data for pulsar in pulsars for own in pulsar.posteriors.values()):
        notes.append("* The beams alone do not fit, so the intervals rest on the model error.")
    return {
        "names": ["pulsar", "shape", *(symbol for _, symbol in _SHOWN.values()), "model error"],
        "rows": rows,
        "notes": {"ln Bayes factor of PLSEC over MLP": factors, "Notes": notes},
    }


def _values(found: Posterior) -> list[str]:
    if found.fault or not found.fit.pulsed:
        return [found.fault or "-", *["-"] * (len(_SHOWN) - 1)]
    return [credible_in_words(found.shared[key]) for key in _SHOWN]


def physical_page(
    analysis: str,
    pulsars: Sequence[Physical],
    sheets: Mapping[str, Sheet],
    card: Mapping[str, Any],
    photons: Sequence[str] = (),
) -> str:
    return templating.html(
        "physical.html.j2",
        analysis=analysis,
        overview=physical_overview(pulsars),
        about_priors=NOT_A_MEASUREMENT,
        photons=photons,
        pulsars=[
            {
                "name": pulsar.name,
                "title": pulsar_label(pulsar.title, pulsar.simulated),
                "models": list(pulsar.posteriors),
                "answer": geometry_answer(pulsar),
            }
            for pulsar in pulsars
        ],
        figures=FIGURES,
        tables={name: as_html_table(own.data()) for name, own in sheets.items()},
        card=card,
    )
