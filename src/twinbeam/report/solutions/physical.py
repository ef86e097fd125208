"""The report of the physical solution."""

from collections.abc import Iterator
from typing import Any

from twinbeam.files import write_text
from twinbeam.inference.paper import claims
from twinbeam.inference.paper.claims import Judgement
from twinbeam.inference.posterior.record import Posterior
from twinbeam.inference.posterior.words import (
    ABOUT_INTERVALS,
    bayes_in_words,
    credible_in_words,
    remarks,
)
from twinbeam.inference.scorecard.probable import RULE, Chance, chances, read_chances, write_chances
from twinbeam.inference.solutions.physical import PhysicalSolution
from twinbeam.report.figures.outside_angles import has_outside_angle, outside_angles_figure
from twinbeam.report.figures.style import save
from twinbeam.report.findings import geometry_answer, pulses_answer
from twinbeam.report.pages.scorecard import Question
from twinbeam.report.solutions.base import Overview, Report
from twinbeam.report.tables.macros import physical_macros
from twinbeam.report.tables.physical import (
    credible_sheet,
    modes_sheet,
    sampling_sheet,
    shapes_sheet,
)
from twinbeam.report.tables.pulses import pulses_sheet
from twinbeam.report.tables.sheet import Sheet

_SHOWN = {"theta_a_deg": "ΘA (deg)", "rho": "d sin θB", "z": "d cos θB"}
_ASSUMED = "It is assumed by the priors, so a high value would be no evidence."


class PhysicalReport(Report[PhysicalSolution]):
    NAME, TITLE = "physical", "The physical solution"
    ABOUT = "one geometry for all bands; medians and 90% intervals"

    def sheets(self) -> dict[str, Sheet]:
        sheets = {
            "pulses": pulses_sheet(self.pulsars),
            "intervals": credible_sheet(self.pulsars),
            "modes": modes_sheet(self.pulsars),
            "goodness": sampling_sheet(self.pulsars),
        }
        if self.pulsars[0].plsec_over_mlp:
            sheets["comparison"] = shapes_sheet(self.pulsars)
        return sheets

    def write_tables(self) -> None:
        super().write_tables()
        write_text(self.paths.macros, physical_macros(self.pulsars))
        write_chances({pulsar.name: chances(pulsar) for pulsar in self.pulsars}, self.paths.chances)
        angles = outside_angles_figure((pulsar.psr, pulsar.best) for pulsar in self.pulsars)
        save(angles, self.paths.figures("outside_angles"))

    def overview(self) -> Overview:
        rows, factors, notes = [], [], []
        for pulsar in self.pulsars:
            for model, found in pulsar.estimates.items():
                error = f"{found.model_error:.0%}{'' if found.describes_data else ' *'}"
                rows.append([pulsar.label, model.upper(), *_values(found), error])
                for said in remarks(found, usual=False):
                    notes.append(f"{pulsar.label}, {model.upper()}: {said}")
            if factor := pulsar.plsec_over_mlp:
                factors.append(f"{pulsar.label}: {bayes_in_words(factor, 'PLSEC', 'MLP')}")
        if any(row[-1].endswith("*") for row in rows):
            notes.append("* The beams alone do not fit, so the intervals rest on the model error.")
        return Overview(
            ["pulsar", "shape", *_SHOWN.values(), "model error"],
            rows,
            ["Lengths are in light-cylinder radii.", ABOUT_INTERVALS],
            {"ln Bayes factor of PLSEC over MLP": factors, "Notes": notes},
        )

    def paragraphs(self) -> Iterator[str]:
        yield self.pulse_lines()
        yield from super().paragraphs()

    def question(self) -> Question:
        stored, answers = read_chances(self.paths.chances), {}
        for pulsar in self.pulsars:
            if pulsar.paper and stored[pulsar.name]:
                model = pulsar.paper.model
                text = f"The probabilities are from the physical solution with {model.upper()}"
                about = "; ".join([text, *remarks(pulsar.estimates[model])]) + "."
                answers[pulsar] = about, [_judged(row, pulsar) for row in stored[pulsar.name]]
        words = "How probable is it in the physical solution?"
        return Question(3, words, answers, {"probability": RULE})

    def page(self, **values: Any) -> str:
        outside = any(has_outside_angle(pulsar.psr, pulsar.best) for pulsar in self.pulsars)
        return super().page(answer=geometry_answer, pulses=pulses_answer, outside=outside, **values)


def _values(found: Posterior) -> list[str]:
    if found.fault:  # The lack of a pulse is among the notes.
        return [found.fault if found.fit.pulsed else "-", "-", "-"]
    return [credible_in_words(found.shared[key]) for key in _SHOWN]


def _judged(row: Chance, pulsar: PhysicalSolution) -> Judgement:
    assert pulsar.paper
    shapes = {own.claim: own.model for own in claims.band_claims(pulsar.paper)}
    found = pulsar.estimates[shapes.get(row.claim, pulsar.paper.model)]
    if found.fault and row.claim != claims.PREFERRED:
        why = f"With {found.fit.model.upper()}: {found.fault}."
        return Judgement(row.claim, why, "It is not known", "probability")
    return Judgement(row.claim, _ASSUMED if row.assumed else "", row.in_words, "probability")
