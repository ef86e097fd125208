"""The few lines that a run ends with."""

from collections.abc import Iterator, Sequence

from tabulate import tabulate

from twinbeam.inference.comparison.shapes import SIGN
from twinbeam.inference.intervals.rounding import theta_a_in_words
from twinbeam.inference.paper.reproduction import Reproduced
from twinbeam.inference.results import PulsarResults
from twinbeam.model.form import PAPERS
from twinbeam.report.labels import cautions, pulsar_label, verdict_label
from twinbeam.report.pages.physical import physical_summary


def summary(pulsars: Sequence[PulsarResults], photons: Sequence[str] = ()) -> str:
    """The lines about any `photons`, any physical solution, and then the free fits."""
    rows, ratios, notes = [], [], []
    constrained = [line for pulsar in pulsars for line in _constrained_lines(pulsar)]
    beside = [
        _published_line(p, p.reproduced)
        for p in pulsars
        if p.reproduced and p.reproduced.fit.model in p.fits
    ]
    for pulsar in pulsars:
        name = pulsar_label(pulsar.title, pulsar.simulated)
        for model, fit in pulsar.fits.items():
            rows.append(
                [
                    name,
                    model.upper(),
                    f"{fit.best.deviance:.1f} / {fit.bins}",
                    f"{pulsar.goodness[model].joint.deviance_p_value:.2g}",
                    f"{fit.best.theta_a_deg:.0f}" if fit.pulsed else "-",
                    theta_a_in_words(pulsar.intervals[model], ""),
                ]
            )
            form = [str(fit.form)] * (fit.form != PAPERS)
            if words := "; ".join(filter(None, [*form, cautions(fit.flags)])):
                notes.append(f"  {name}, {model.upper()}: {words}")
        if test := pulsar.comparison:
            ratios.append(
                f"  {name}: {test.difference_in_words}, {verdict_label(test.verdict)}"
                f" (search scatter {test.scatter:.0f}, Vuong p = {test.vuong_p_value:.2g})"
            )
    headers = ["pulsar", "model", "deviance / bins", "p", "theta_A (deg)", "90% interval"]
    lines = [*photons, *[""] * bool(photons)]
    if physical := [pulsar.physical for pulsar in pulsars if pulsar.physical]:
        lines += [
            physical_summary(physical),
            "The free fit: no prior, and a geometry for each band",
            "",
        ]
    lines.append(tabulate(rows, headers, disable_numparse=True))
    blocks = {
        f"2 Delta ln L ({SIGN})": ratios,
        "The published solution, against the free fit": beside,
    }
    for heading, block in (blocks | {"Constrained fits": constrained, "Notes": notes}).items():
        lines += ["", heading, *block] * bool(block)
    return "\n".join(lines) + "\n"


def _published_line(pulsar: PulsarResults, found: Reproduced) -> str:
    held, free = found.fit, pulsar.fits[found.fit.model]
    neither = "; neither fits" * all("poor_fit" in fit.flags for fit in (held, free))
    above = held.best.deviance - free.best.deviance
    return f"  {pulsar_label(pulsar.title, pulsar.simulated)}: {above:+.0f} in deviance{neither}"


def _constrained_lines(pulsar: PulsarResults) -> Iterator[str]:
    for found in pulsar.constrained:
        limits = found.constraint.in_words([data.name for data in pulsar.bands])
        cost = "" if found.cost is None else f"{found.cost:+.1f} in deviance, "
        margin = pulsar.fits[found.model].margin
        yield (
            f"  {pulsar_label(pulsar.title, pulsar.simulated)}, {found.model.upper()},"
            f" {found.constraint.name} ({limits}): {cost}{found.reading(margin)}"
            f" (the margin is {margin:.0f})"
        )
